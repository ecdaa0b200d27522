// Every reliance on a private part of Fastify or of its router. test/fastify-internals.test.ts pins each one.
import type { IncomingMessage } from 'node:http';
import type { FastifyInstance, FastifyReply, FastifyRequest, RouteOptions } from 'fastify';

export type ParserDone = (error: Error | null, body?: unknown) => void;

/** A content type's parser as Fastify keeps it. With neither flag it gets the stream. */
export interface BodyParser {
  readonly asString: boolean;
  readonly asBuffer: boolean;
  readonly bodyLimit: number;
  fn(request: FastifyRequest, payload: never, done: ParserDone): unknown;
}

type Handler = (request: FastifyRequest, reply: FastifyReply) => void;

interface Parsers {
  getParser(contentType: string): BodyParser | undefined;
  run(contentType: string, handler: Handler, request: FastifyRequest, reply: FastifyReply): void;
}

export interface RouteParsers {
  choose(contentType: string, host: BodyParser | undefined): BodyParser | undefined;
  /** True if it has given the request its body, so that nothing is left to read. */
  supply(request: FastifyRequest, reply: FastifyReply): boolean;
}

const OVERLAID = Symbol('parsers of an action');
let contextKey: symbol | undefined;

/**
 * Fastify has parsers for a plugin's scope, and Nest adds every route to the root's. This gives the
 * request's route its own, so that no route of the host changes.
 */
export function useRouteParsers(request: FastifyRequest, parsers: RouteParsers): void {
  contextKey ??= Object.getOwnPropertySymbols(request).find((key) => key.description === 'fastify.context');
  const contexts = request as unknown as Record<symbol, { contentTypeParser: Parsers } | undefined>;
  // Another copy of Fastify has symbols of its own.
  const context = contextKey && contexts[contextKey];
  if (context === undefined) {
    if (contextKey === undefined)
      throw new Error('This version of Fastify keeps its routes in an unknown way.');
    contextKey = undefined;
    return useRouteParsers(request, parsers);
  }
  const host = context.contentTypeParser;
  if (OVERLAID in host) return;
  const overlay: Parsers & { [OVERLAID]: true } = {
    [OVERLAID]: true,
    getParser: (contentType) => parsers.choose(contentType, host.getParser(contentType)),
    run(contentType, handler, incoming, reply) {
      if (parsers.supply(incoming, reply)) handler(incoming, reply);
      else host.run.call(overlay, contentType, handler, incoming, reply);
    },
  };
  context.contentTypeParser = overlay;
}

/** Adds a route that none of the application's hooks sees, not even `onRoute`, and that is not logged. */
export function addBareRoute(fastify: FastifyInstance, options: RouteOptions): void {
  const key = Object.getOwnPropertySymbols(fastify).find(
    ({ description }) => description === 'fastify.hooks',
  );
  if (key === undefined) throw new Error('This version of Fastify keeps its hooks in an unknown way.');
  const names = Object.keys((fastify as unknown as Record<symbol, object>)[key]!);
  const hooks = Object.fromEntries(names.map((name) => [name, []]));
  const bare = Object.create(fastify, { [key]: { value: hooks } }) as FastifyInstance;
  bare.route({ ...options, logLevel: 'silent' });
}

export interface RouteChooser<V> {
  /** Runs before the router reads the request's URL, and may change it. */
  beforeRouting(request: IncomingMessage): void;
  /** Asked only when the router has come to a path at which some route has this value. */
  accepts(value: V, request: IncomingMessage): boolean;
}

/**
 * Adds a constraint under which each route decides for itself whether it takes a request. It relies on
 * the router deriving constraints before it reads the URL, and on its naming a path's routes by bits.
 */
export function addDecidingConstraint<V>(
  fastify: FastifyInstance,
  name: string,
  chooser: RouteChooser<V>,
): void {
  fastify.addConstraintStrategy({
    name,
    mustMatchWhenDerived: false,
    deriveConstraint(request) {
      chooser.beforeRouting(request as IncomingMessage);
      return request as never;
    },
    storage() {
      const routes = new Map<V, number>();
      return {
        set: (value: unknown, bits: unknown) => void routes.set(value as V, bits as number),
        get(asked: unknown) {
          // While it adds a route, the router asks by the route's own value.
          if (typeof asked !== 'object') return (routes.get(asked as V) ?? null) as never;
          let taken = 0;
          for (const [value, bits] of routes)
            if (chooser.accepts(value, asked as IncomingMessage)) taken |= bits;
          return taken as never;
        },
      };
    },
  });
}
