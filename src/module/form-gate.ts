import type { IncomingMessage } from 'node:http';
import { parse } from 'node:querystring';
import type { FastifyInstance, FastifyReply, FastifyRequest, RouteOptions } from 'fastify';
import { servesVerb } from '../routing/namespace.js';
import { isObject } from '../support/classes.js';
import { addBareRoute } from '../support/fastify-internals.js';
import { VERB_FIELD } from '../support/request-kinds.js';
import type { MountedRoutes } from './mounted-routes.js';
import { FORM_VERBS, isRerouted, type Rerouter } from './rerouter.js';
import type { RouteDeclaration } from './route-declarations.js';
import { TABLE_CONSTRAINT } from './route-handlers.js';
import { methodsOf, routeKey } from './route-owners.js';

export const FORM_GATE = 'form gate';

const FORM = /^application\/x-www-form-urlencoded\s*(?:;|$)/i;
const PASSED = Symbol('passed the form gate');

type Place = Pick<RouteOptions, 'url' | 'constraints'>;

/** Looks at the whole body, and leaves it unread. Nothing happens for a client that hangs up first. */
function peek(request: IncomingMessage, length: number, then: (bytes: Buffer | undefined) => void): void {
  const finish = (bytes?: Buffer): void => {
    request.off('readable', read).off('end', finish);
    if (bytes !== undefined) request.unshift(bytes);
    then(bytes);
  };
  const read = (): void => {
    const bytes = request.read(length) as Buffer | null;
    if (bytes !== null) finish(bytes);
  };
  request.on('readable', read).on('end', finish);
}

/**
 * Finds a form's `_method` before any hook or middleware has run, so that those see one request, with its
 * real verb. Its routes stand only where a POST could mean another action. A body that may be large is left
 * to the `Rerouter`, so that middleware can refuse it unread.
 */
export class FormGate {
  readonly #bodyLimit: number;
  readonly #formRoutes = new Set<string>();
  readonly #posts = new Map<string, Place>();

  constructor(
    private readonly fastify: FastifyInstance,
    private readonly mounted: MountedRoutes,
    private readonly rerouter: Rerouter,
  ) {
    this.#bodyLimit = fastify.initialConfig.bodyLimit!;
  }

  /** Call for each route of an action. */
  note({ route }: RouteDeclaration, options: RouteOptions): void {
    if (route.config.verbs === undefined) return;
    const { url, constraints: { [TABLE_CONSTRAINT]: _, ...constraints } = {} } = options;
    const methods = methodsOf(options);
    if (methods.includes('POST')) this.#posts.set(routeKey(url, constraints), { url, constraints });
    else if (methods.some((verb) => FORM_VERBS.includes(verb))) this.#formRoutes.add(routeKey(url));
  }

  /** Call last: of the routes at a path that take a request, the router prefers the latest. */
  open(): void {
    if (this.#formRoutes.size === 0) return;
    const places = [...this.#posts.values()].filter(({ url }) => this.#formRoutes.has(routeKey(url)));
    if (!places.some(({ url, constraints }) => routeKey(url, constraints) === routeKey('/*')))
      places.push({ url: '/*' });
    for (const { url, constraints } of places) {
      addBareRoute(this.fastify, {
        method: 'POST',
        url,
        constraints: { ...constraints, [TABLE_CONSTRAINT]: FORM_GATE },
        onRequest: (request, reply) => this.#pass(request, reply),
        handler: () => undefined,
      });
    }
  }

  accepts(request: IncomingMessage): boolean {
    const { headers, url } = request;
    const length = Number(headers['content-length']);
    if (PASSED in request || isRerouted(request) || !(length > 0 && length <= this.#bodyLimit)) return false;
    if (!FORM.test(headers['content-type'] ?? '') || headers['content-encoding'] !== undefined) return false;
    return FORM_VERBS.some((verb) => {
      const match = this.mounted.match(url!, verb);
      return match !== undefined && servesVerb(match.action, verb) && !servesVerb(match.action, 'POST');
    });
  }

  #pass(request: FastifyRequest, reply: FastifyReply): void {
    const raw = Object.assign(request.raw, { [PASSED]: true });
    reply.hijack();
    peek(raw, Number(raw.headers['content-length']), (bytes) => {
      const named = parse(bytes?.toString('latin1') ?? '', '&', '=', { maxKeys: 0 })[VERB_FIELD];
      const sources = [request.query, { [VERB_FIELD]: named }].filter(isObject);
      raw.method = this.rerouter.verbFor(request, sources) ?? raw.method;
      this.rerouter.routeAgain(raw, reply);
    });
  }
}
