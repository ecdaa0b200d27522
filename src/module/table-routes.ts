import type { IncomingMessage } from 'node:http';
import type { RouteHandlerMethod, RouteOptions } from 'fastify';
import type { ActionConfig } from '../compiler/action-config.js';
import { mappingOf } from '../compiler/routes.js';
import type { ActionMapping, Endpoint } from '../invocation/endpoint.js';
import type { ActionTable } from '../routing/action-table.js';
import { servesVerb } from '../routing/namespace.js';
import { pathBelow, requestPath } from '../routing/request-path.js';
import { FASTIFY_ROUTE_CONFIG_METADATA, FASTIFY_ROUTE_SCHEMA_METADATA } from '../support/nest-internals.js';
import { methodOf } from './controllers.js';
import { isServedAt, type MountedRoute } from './mounted-routes.js';
import { TABLE_CONSTRAINT } from './route-handlers.js';
import { methodsOf, routeKey, type RouteOwners } from './route-owners.js';

const MAPPING = Symbol('action mapping');

type Mapped = IncomingMessage & { [MAPPING]?: ActionMapping };

/** The routes that differ only in their endpoint. The router holds 31 routes at a path, so they share one. */
interface SharedRoute extends MountedRoute {
  readonly url: string;
  readonly key: string;
  readonly methods: readonly string[];
  readonly handlers: Map<Endpoint, RouteHandlerMethod>;
}

/** What the table made of a request that one of these routes took. */
export function tableMappingOf(request: Mapped): ActionMapping {
  return request[MAPPING]!;
}

function sameRouteOptions(left: MountedRoute, right: MountedRoute): boolean {
  const [one, other] = [left, right].map(({ declaration }) => {
    const { type, method } = declaration.route.mapping.endpoint;
    return methodOf(type, method);
  });
  return (
    left.base === right.base &&
    left.declaration.method === right.declaration.method &&
    [FASTIFY_ROUTE_CONFIG_METADATA, FASTIFY_ROUTE_SCHEMA_METADATA].every(
      (key) => Reflect.getMetadata(key, one!) === Reflect.getMetadata(key, other!),
    )
  );
}

/** The parametric and wildcard routes, each of which takes just the URLs that the action table gives to its endpoint. */
export class TableRoutes {
  readonly #byValue = new Map<string, SharedRoute>();
  readonly #byPlace = new Map<string, SharedRoute[]>();

  constructor(
    private readonly table: ActionTable<ActionConfig>,
    private readonly owners: RouteOwners,
  ) {}

  /** False if the route has joined an earlier one, and so is not added to the router. */
  add(mounted: MountedRoute, options: RouteOptions): boolean {
    const { [TABLE_CONSTRAINT]: _, ...constraints } = options.constraints ?? {};
    const { url } = options;
    const methods = methodsOf(options);
    const key = routeKey(url, constraints);
    const place = `${methods.join()} ${url} ${key}`;
    const neighbours = this.#byPlace.get(place) ?? [];
    const { endpoint } = mounted.declaration.route.mapping;
    const earlier = neighbours.find((each) => sameRouteOptions(each, mounted));
    if (earlier !== undefined) {
      earlier.handlers.set(endpoint, options.handler);
      options.method = [];
      return false;
    }
    const handlers = new Map([[endpoint, options.handler]]);
    const shared = { ...mounted, url, key, methods, handlers };
    const value = String(this.#byValue.size);
    this.#byPlace.set(place, [...neighbours, shared]);
    this.#byValue.set(value, shared);
    options.constraints = { ...constraints, [TABLE_CONSTRAINT]: value };
    const handler: RouteHandlerMethod = function (request, reply) {
      return handlers.get(tableMappingOf(request.raw).endpoint)!.call(this, request, reply);
    };
    options.handler = Object.defineProperty(handler, 'name', { value: options.handler.name });
    return true;
  }

  accepts(value: string, request: Mapped): boolean {
    const { table } = this;
    const shared = this.#byValue.get(value)!;
    const verb = request.method!;
    // A route of the host wins over a pattern, unless it takes every path.
    if (shared.url !== '/*' && this.owners.isHosts(shared.key, verb)) return false;
    const whole = requestPath(request.url!, table.router);
    const path = whole && pathBelow(shared.base, whole, table.router);
    const match = path ? table.match(path, verb) : undefined;
    const mapping = match && servesVerb(match.action, verb) ? mappingOf(match) : undefined;
    if (mapping === undefined || !shared.handlers.has(mapping.endpoint) || !isServedAt(shared, path!))
      return false;
    request[MAPPING] = mapping;
    return true;
  }

  /** The parametric routes that a route of the host hides. */
  *hidden(): Iterable<{ endpoint: Endpoint; verb: string; url: string }> {
    for (const { declaration, key, methods, url } of this.#byValue.values()) {
      const verb = methods.find((each) => each !== 'HEAD' && this.owners.isHosts(key, each));
      if (verb !== undefined && declaration.kind === 'parametric')
        yield { endpoint: declaration.route.mapping.endpoint, verb, url };
    }
  }
}
