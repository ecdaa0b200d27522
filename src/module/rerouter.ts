import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import type {
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  RouteOptions,
  preValidationHookHandler,
} from 'fastify';
import type { ActionConfig } from '../compiler/action-config.js';
import { mappingOf } from '../compiler/routes.js';
import { exchangeOf, type Exchange } from '../invocation/exchange.js';
import { whenOver } from '../invocation/reply-watch.js';
import type { Runtime } from '../invocation/runtime.js';
import { copyBody, multipartPayloadOf } from '../request/body-parsers.js';
import { unreadFormOf } from '../request/form-body.js';
import { METHOD_PREFIX } from '../request/parameters.js';
import type { ActionMatch } from '../routing/action-table.js';
import { encodeText } from '../routing/links.js';
import { servesVerb } from '../routing/namespace.js';
import { isObject, type Bag } from '../support/classes.js';
import { VERB_FIELD, isCrossSite } from '../support/request-kinds.js';
import type { MountedRoutes } from './mounted-routes.js';
import { methodsOf } from './route-owners.js';

export const FORM_VERBS = ['PUT', 'PATCH', 'DELETE'];
const FIRST_PASS = Symbol('first pass');

interface FirstPass {
  readonly request: FastifyRequest;
  /** It has read a multipart body. */
  readonly exchange: Exchange | undefined;
}

type Rerouted = IncomingMessage & { [FIRST_PASS]?: FirstPass };

export function isRerouted(request: IncomingMessage): boolean {
  return FIRST_PASS in request;
}

/** An object of its own, since middleware remembers the requests that it has seen. */
function requestAgain(firstPass: FirstPass, method: string, url: string): IncomingMessage {
  const { raw, rawBody } = firstPass.request as FastifyRequest & { rawBody?: Buffer };
  const again = Object.create(raw, {
    method: { value: method, writable: true },
    url: { value: url, writable: true },
    [FIRST_PASS]: { value: firstPass },
  }) as IncomingMessage;
  // The original stream is spent, and a hook or a route of the host that read it would wait for ever.
  const read = (): void => {
    if (rawBody !== undefined) again.push(rawBody);
    again.push(null);
  };
  Reflect.apply(Readable, again, [{ read, autoDestroy: false }]);
  return again;
}

function mayNameVerb(request: FastifyRequest): boolean {
  const hasField = (fields: unknown): boolean => isObject(fields) && fields[VERB_FIELD] !== undefined;
  return (
    hasField(request.query) ||
    (unreadFormOf(request)?.mayHave(VERB_FIELD) ?? hasField(request.body)) ||
    multipartPayloadOf(request) !== undefined
  );
}

function requestedVerb(sources: readonly Bag[]): string | undefined {
  const values = sources.flatMap((fields) => fields[VERB_FIELD] ?? []);
  return FORM_VERBS.find((verb) => verb === String(values.at(-1)).toUpperCase());
}

/** An image button sends its name with `.x` and `.y`. */
function requestedMethod(sources: readonly Bag[]): string | undefined {
  const name = sources.flatMap((fields) => Object.keys(fields)).find((key) => key.startsWith(METHOD_PREFIX));
  return name?.slice(METHOD_PREFIX.length).replace(/\.[xy]$/, '');
}

/**
 * A form may name its verb with `_method`, and its action's method with `method:NAME`. It then goes
 * through the router again as what it asked to be, and so meets all that guards that route.
 */
export class Rerouter {
  readonly #dynamicMethods: boolean;
  readonly #formVerbs: boolean;
  /** Set while a request goes to the router again: what Fastify's `rewriteUrl` must not change a second time. */
  settled: { url: string | undefined; originalUrl: string | undefined } | undefined;

  constructor(
    private readonly fastify: FastifyInstance,
    private readonly runtime: Runtime,
    private readonly mounted: MountedRoutes,
  ) {
    const { rules, namespaces, placed } = mounted.table;
    const actions = [...namespaces.flatMap((each) => each.actions), ...placed.map(({ action }) => action)];
    this.#dynamicMethods = rules.dynamicMethodInvocation;
    this.#formVerbs =
      runtime.strict !== undefined ||
      actions.some(({ verbs }) => verbs?.some((verb) => FORM_VERBS.includes(verb)));
  }

  /** The verb that a form's fields name, if the form may have it. */
  verbFor(request: FastifyRequest, sources: readonly Bag[]): string | undefined {
    const verb = requestedVerb(sources);
    const current = verb && this.mounted.match(request.url, request.method);
    return current && this.#targetFor(request, verb, current) ? verb : undefined;
  }

  routeAgain(raw: IncomingMessage & { originalUrl?: string }, reply: FastifyReply): void {
    this.settled = { url: raw.url, originalUrl: raw.originalUrl };
    try {
      this.fastify.routing(raw, reply.raw);
    } finally {
      this.settled = undefined;
    }
  }

  concerns(route: RouteOptions): boolean {
    return this.#dynamicMethods || (this.#formVerbs && methodsOf(route).includes('POST'));
  }

  readonly hook: preValidationHookHandler = (request, reply, done) => {
    if (isRerouted(request.raw) || !(this.#dynamicMethods || mayNameVerb(request))) return done();
    const sources = [request.query, request.body].filter(isObject);
    if (this.#reroute(request, reply, sources, undefined)) return;
    if (multipartPayloadOf(request) === undefined || !this.#mayChoose(request)) return done();
    const exchange = exchangeOf(this.runtime, request, reply);
    // Files are read before the guards here, so they must go even if no action runs.
    void whenOver(reply).then(() => exchange.end());
    const choose = async (): Promise<boolean> => {
      await exchange.readInput(true);
      return this.#reroute(request, reply, [...sources, exchange.multipart!.fields], exchange);
    };
    choose().then((rerouted) => rerouted || done(), done);
  };

  /** On the second pass the body has been read already. */
  readonly supplyBody = (request: FastifyRequest, reply: FastifyReply): boolean => {
    const firstPass = (request.raw as Rerouted)[FIRST_PASS];
    if (firstPass === undefined) return false;
    const { exchange: earlier } = firstPass;
    copyBody(firstPass.request, request, earlier === undefined);
    if (earlier === undefined) return true;
    const exchange = exchangeOf(this.runtime, request, reply);
    exchange.multipart = earlier.multipart;
    earlier.busy = true;
    exchange.onEnd(() => {
      earlier.busy = false;
      earlier.end();
    });
    void whenOver(reply).then(() => exchange.end());
    return true;
  };

  /** Whether a field could lead anywhere else, and so is worth reading a multipart body for. */
  #mayChoose(request: FastifyRequest): boolean {
    const current = this.mounted.match(request.url, request.method);
    if (current === undefined) return false;
    if (this.#dynamicMethods && current.method === undefined) return true;
    return FORM_VERBS.some((verb) => {
      const target = this.#targetFor(request, verb, current);
      return (
        target !== undefined && (target.action !== current.action || !servesVerb(current.action, 'POST'))
      );
    });
  }

  #targetFor(
    request: FastifyRequest,
    verb: string,
    current: ActionMatch<ActionConfig>,
  ): ActionMatch<ActionConfig> | undefined {
    // Another site's form must not gain verbs that browsers keep from it.
    if (request.method !== 'POST' || isCrossSite(request)) return undefined;
    const target = this.mounted.match(request.url, verb);
    if (target === undefined || !servesVerb(target.action, verb)) return undefined;
    // Without strict, an action that takes the POST itself may be reading a parameter of that name.
    const takesPost = target.action === current.action && servesVerb(current.action, 'POST');
    return takesPost && this.runtime.strict === undefined ? undefined : target;
  }

  #reroute(
    request: FastifyRequest,
    reply: FastifyReply,
    sources: readonly Bag[],
    exchange: Exchange | undefined,
  ): boolean {
    const verb = requestedVerb(sources);
    const method = this.#dynamicMethods ? requestedMethod(sources) : undefined;
    const current =
      (verb ?? method) === undefined ? undefined : this.mounted.match(request.url, request.method);
    if (current === undefined) return false;
    const byVerb = verb === undefined ? undefined : this.#targetFor(request, verb, current);
    const target = byVerb ?? current;
    const byMethod = Boolean(method) && !target.method && mappingOf(target)?.endpoint.method !== method;
    if (byVerb === undefined && !byMethod) return false;
    const url = byMethod ? this.#withMethod(request.url, target, method!) : request.url;
    const raw = requestAgain({ request, exchange }, byVerb === undefined ? request.method : verb!, url);
    reply.hijack();
    this.routeAgain(raw, reply);
    return true;
  }

  #withMethod(url: string, { name }: ActionMatch<ActionConfig>, method: string): string {
    const { router, rules } = this.mounted.table;
    const end = url.search(router.useSemicolonDelimiter ? /[?#;]|$/ : /[?#]|$/);
    let path = url.slice(0, end);
    if (name === '' || router.ignoreTrailingSlash) while (path.endsWith('/')) path = path.slice(0, -1);
    const extension = rules.extensions.find((each) => each !== '' && path.endsWith(`.${each}`));
    const cut = extension === undefined ? path.length : -extension.length - 1;
    const folder = name === '' && extension === undefined ? '/' : '';
    return `${path.slice(0, cut)}${folder}!${encodeText(method)}${path.slice(cut)}${url.slice(end)}`;
  }
}
