import { Inject, Injectable, type Type } from '@nestjs/common';
import type { Verb } from '../action/decorators.js';
import type { Configuration } from '../compiler/compile.js';
import type { Route } from '../compiler/routes.js';
import { DISPATCHER } from './controllers.js';

export interface ActionRouteInfo {
  /** With the global prefix. For a wildcard, the pattern. */
  readonly url: string;
  readonly package: string;
  readonly namespace: string;
  readonly name: string;
  readonly class: Type<object>;
  readonly method: string;
  /** Undefined where every HTTP method is served. */
  readonly verbs: readonly Verb[] | undefined;
  /** The interceptors that have work to do on this route, in order. */
  readonly stack: readonly string[];
  /** Such as `{ success: 'view receipt' }`, global results included. */
  readonly results: Readonly<Record<string, string>>;
}

/** @internal */
export function listRoutes(
  { routes, runtime }: Configuration,
  bases: ReadonlyMap<Route, string>,
): ActionRouteInfo[] {
  return routes.map((route) => {
    const { endpoint, namespace } = route.mapping;
    return {
      url: (bases.get(route) ?? runtime.links.globalPrefix) + route.label,
      package: endpoint.packageName,
      namespace,
      name: endpoint.name,
      class: endpoint.type,
      method: endpoint.method,
      verbs: endpoint.verbs,
      stack: endpoint.interceptorStack.map(({ name }) => name),
      results: Object.fromEntries(
        [...endpoint.results].map(([name, { description }]) => [name, description]),
      ),
    };
  });
}

/**
 * The routes that the actions serve. It can be injected anywhere.
 *
 * @example app.get(ActionRoutes).list()
 */
@Injectable()
export class ActionRoutes {
  readonly #source: { listRoutes(): ActionRouteInfo[] };

  /** @internal */
  constructor(@Inject(DISPATCHER) source: { listRoutes(): ActionRouteInfo[] }) {
    this.#source = source;
  }

  list(): ActionRouteInfo[] {
    return this.#source.listRoutes();
  }
}
