import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { exchangeOf } from '../../invocation/exchange.js';
import type { Runtime } from '../../invocation/runtime.js';
import { encodeText, joinPath } from '../../routing/links.js';
import { messageOf } from '../../support/errors.js';
import { STATIC_CONTENT } from '../taglib/tag-settings.js';
import type { ErrorPages } from './error-pages.js';
import type { FilterDefinition, Gatekeepers } from './filters.js';
import type { Gate, GateRules } from './gate.js';
import { isOurs, mappingOf, pathOf } from './request-paths.js';
import type { StaticFiles } from './static-files.js';

/** What a servlet container does round Struts. */
export interface Container extends GateRules, Pick<Gatekeepers, 'realm'> {
  readonly files: StaticFiles;
  readonly filters: readonly Required<FilterDefinition>[];
  readonly errorPages: ErrorPages;
  /** The addresses of pages that are not to be served there. */
  readonly linkedPages: ReadonlySet<string>;
  /** The extensions under which an action was also found below its namespace, as before Struts 2.5. */
  readonly looseExtensions: readonly string[];
}

/** The one address of the action that old versions of Struts found for this path. */
function actionAbove(path: string, { looseExtensions }: Container, runtime: Runtime): string | undefined {
  const folders = path.split('/').slice(1);
  const last = folders.pop() ?? '';
  const extension = looseExtensions.find((each) => last.endsWith(`.${each}`));
  if (extension === undefined || folders.length > 16 || folders.includes('')) return undefined;
  const namespaces = folders.map((_, dropped) => `/${folders.slice(0, -dropped - 1).join('/')}`);
  const found = namespaces.find((namespace) =>
    runtime.findAction(namespace, last.slice(0, -extension.length - 1)),
  );
  return found && joinPath(found, last);
}

/** For a request that no route took. Gives whether it has been answered. */
async function answerUnrouted(
  request: FastifyRequest,
  reply: FastifyReply,
  container: Container,
  runtime: Runtime,
): Promise<boolean> {
  const { files, welcomes } = container;
  const path = pathOf(request, runtime);
  // An escaped slash would be a second spelling, unknown to middleware that guards the first.
  if (path === undefined || /^[^?]*%2f/i.test(request.url)) return false;
  const reads = request.method === 'GET' || request.method === 'HEAD';
  if (reads && (await files.has(path.slice(1)))) {
    void files.send(reply, path.slice(1));
    return true;
  }
  const builtIn = reads ? STATIC_CONTENT.get(path) : undefined;
  if (builtIn !== undefined) {
    void reply.type(builtIn.type).header('cache-control', 'public, max-age=3600').send(builtIn.body);
    return true;
  }
  const moved =
    reads && welcomes.some(({ folder }) => folder === `${path}/`)
      ? `${path}/`
      : actionAbove(path, container, runtime);
  if (moved === undefined) return false;
  const query = /\?.*/s.exec(request.url)?.[0] ?? '';
  void reply.redirect(
    runtime.links.local(moved.split('/').map(encodeText).join('/')) + query,
    reads ? 302 : 307,
  );
  return true;
}

/** Gives the page that takes the place of Nest's JSON for an error, or else that JSON. */
async function withErrorPage(
  request: FastifyRequest,
  reply: FastifyReply,
  payload: unknown,
  pages: ErrorPages,
  runtime: Runtime,
): Promise<unknown> {
  const { invocation, failure } = exchangeOf(runtime, request, reply);
  const { statusCode } = reply;
  // An action's own result is no error, whatever its status.
  const target =
    invocation !== undefined && failure === undefined ? undefined : pages.find(statusCode, failure);
  // What is still to be ported must stay in sight.
  if (target === undefined || (statusCode === 501 && String(payload).includes('"E_NOT_PORTED"')))
    return payload;
  const type = reply.getHeader('content-type');
  try {
    const body = await pages.render(target, runtime, request, reply, failure);
    if (typeof body !== 'string' && !Buffer.isBuffer(body)) throw new Error('Its result is no page.');
    reply.removeHeader('content-length');
    return body;
  } catch (error) {
    runtime.logger.error(`The <error-page> for a ${statusCode} could not be shown: ${messageOf(error)}`);
    reply.code(statusCode).header('content-type', type).removeHeader('location');
    return payload;
  }
}

function wantsErrorPage(request: FastifyRequest, reply: FastifyReply): boolean {
  const accept = request.headers.accept ?? '';
  const asksForJson = accept.includes('json') && !accept.includes('text/html');
  return (
    !asksForJson && String(reply.getHeader('content-type')).startsWith('application/json') && isOurs(request)
  );
}

/** Hooks and not routes or filters, so that the host's own go first and its middleware has run. */
export function addWebHooks(
  fastify: FastifyInstance,
  container: Container,
  gate: Gate,
  runtime: Runtime,
): void {
  const { errorPages, linkedPages } = container;
  if (linkedPages.size > 0)
    fastify.addHook('preHandler', (request, reply, done) => {
      const mapping = mappingOf(request);
      const isLinked = mapping !== undefined && linkedPages.has(joinPath(mapping.namespace, mapping.name));
      return isLinked ? reply.callNotFound() : done();
    });
  if (!gate.isOpen)
    fastify.addHook('preHandler', (request, reply, done) => {
      if (!isOurs(request)) return done();
      // Whatever is thrown has to stop the request, and Fastify goes on for one that is falsy.
      const stop = (error: unknown): void => done((error as Error) || new Error('A filter threw nothing.'));
      gate.admit(request, reply).then((admitted) => admitted && done(), stop);
    });
  // The file that has gone since it was found comes back here as a 404.
  const tried = new WeakSet<FastifyRequest>();
  fastify.addHook('preHandler', (request, reply, done) => {
    if (!request.is404 || tried.has(request)) return done();
    tried.add(request);
    answerUnrouted(request, reply, container, runtime).then((answered) => answered || done(), done);
  });
  if (errorPages.isEmpty) return;
  const shown = new WeakSet<FastifyRequest>();
  fastify.addHook('onSend', (request, reply, payload, done) => {
    if (reply.statusCode < 400 || shown.has(request) || !wantsErrorPage(request, reply))
      return done(null, payload);
    shown.add(request);
    withErrorPage(request, reply, payload, errorPages, runtime).then((body) => done(null, body), done);
  });
}
