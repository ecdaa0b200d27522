import type { IncomingMessage } from 'node:http';
import type {
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  RouteOptions,
  preParsingHookHandler,
} from 'fastify';
import { VERBS } from '../action/decorators.js';
import type { ActionTable, Located } from '../compiler/action-table.js';
import { pendingReply } from './entrances.js';

const CONSTRAINT = 'nestjsActions';
const LOCATED = Symbol('located action');

type Routed = IncomingMessage & { [LOCATED]?: Located };

/** `%2F` stays, so that it is never taken for a separator, and so does the `%25` that could spell it. */
function pathOf(url: string, prefix: string): string | undefined {
  try {
    const path = url.replace(/[?#].*/s, '').replace(/(?:%(?!2[5f])[\da-f]{2})+/gi, decodeURIComponent);
    // An empty segment would be a second spelling of a path, unknown to middleware that guards the first.
    if (path.includes('//')) return undefined;
    return `${path}/`.startsWith(`${prefix}/`) ? path.slice(prefix.length) || '/' : undefined;
  } catch {
    return undefined;
  }
}

/**
 * One route of the lowest priority serves patterns, default actions and fallbacks. It is constrained
 * to URLs that name an action, so the host's routes, even its own `/*`, get all the rest.
 */
export class LookupRoute {
  /** Make it before the other routes are added: a new kind of constraint has the router build them all again. */
  constructor(
    private readonly fastify: FastifyInstance,
    table: ActionTable,
    prefix: string,
  ) {
    const locate = (raw: Routed): boolean => {
      const path = pathOf(raw.url ?? '', prefix);
      const located = path === undefined ? undefined : table.locate(path);
      if (located !== undefined) raw[LOCATED] = located;
      return located !== undefined;
    };
    fastify.addConstraintStrategy({
      name: CONSTRAINT,
      mustMatchWhenDerived: false,
      // This runs for every request, so the real work waits until the router has come down to our route.
      deriveConstraint: (raw) => raw as never,
      storage() {
        let ours: never | null = null;
        return {
          // While it registers the route, the router also asks by the route's own value.
          get: (raw: unknown) => (raw === CONSTRAINT || locate(raw as IncomingMessage) ? ours : null),
          set: (_: unknown, handler: unknown) => void (ours = handler as never),
        };
      },
    });
  }

  add(
    preParsing: preParsingHookHandler,
    handle: (located: Located, request: FastifyRequest, reply: FastifyReply) => unknown,
  ): void {
    // Fastify works on a copy of the options, which only a hook gets to see.
    let mounted: RouteOptions | undefined;
    this.fastify.addHook('onRoute', (route) => void (mounted ??= route));
    const handler = (request: FastifyRequest, reply: FastifyReply): unknown =>
      handle((request.raw as Routed)[LOCATED]!, request, reply) ?? pendingReply(mounted!, handler, reply);
    this.fastify.route({
      method: [...VERBS],
      url: '/*',
      constraints: { [CONSTRAINT]: CONSTRAINT },
      preParsing,
      handler,
    });
  }
}
