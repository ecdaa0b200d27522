import type { ActionConfig } from '../compiler/action-config.js';
import type { Route } from '../compiler/routes.js';
import type { ActionMatch, ActionTable } from '../routing/action-table.js';
import type { LinkTargets } from '../routing/links.js';
import { pathBelow, requestPath } from '../routing/request-path.js';
import { remember } from '../support/memo.js';
import type { PrefixExclusions } from './prefix-exclusions.js';
import type { RouteDeclaration } from './route-declarations.js';

/** A route that Nest has registered, and where it put it. */
export interface MountedRoute {
  readonly declaration: RouteDeclaration;
  readonly path: string;
  /** The global prefix, the version and the module's path. */
  readonly base: string;
  readonly exclusions: PrefixExclusions;
}

/** Nest judged a wildcard's own path against the prefix's exclusions, so each URL has to be judged again. */
export function isServedAt({ declaration, exclusions, path: declared }: MountedRoute, path: string): boolean {
  const { kind, method } = declaration;
  if (kind !== 'wildcard' || exclusions.isEmpty) return true;
  return (
    exclusions.has(path, method) === exclusions.has(declared, method) && !exclusions.isStrayed(path, method)
  );
}

/** The action table as Nest has laid it out. Both URLs and links are read from it. */
export class MountedRoutes implements LinkTargets {
  /** What Nest put before the usual path of each route. */
  readonly usualBases = new Map<Route, string>();
  readonly #byAction = new Map<ActionConfig, MountedRoute[]>();
  readonly #bases = new Set<string>();

  constructor(
    readonly table: ActionTable<ActionConfig>,
    private readonly globalPrefix: string,
  ) {}

  get extensions(): readonly string[] {
    return this.table.rules.extensions;
  }

  add(route: MountedRoute): void {
    remember(this.#byAction, route.declaration.route.config, () => []).push(route);
    this.#bases.add(route.base);
    remember(this.usualBases, route.declaration.route, () => route.base);
  }

  /** The action that a URL names, even if it does not serve the verb. */
  match(url: string, verb: string | undefined): ActionMatch<ActionConfig> | undefined {
    const { table } = this;
    const whole = requestPath(url, table.router);
    if (whole === undefined) return undefined;
    for (const base of this.#bases) {
      const path = pathBelow(base, whole, table.router);
      const match = path === undefined ? undefined : table.match(path, verb);
      const routes = match && this.#byAction.get(match.action);
      if (routes?.some((route) => route.base === base && isServedAt(route, path!))) return match;
    }
    return undefined;
  }

  namespace(declared: string): string {
    return this.table.namespace(declared)?.path ?? declared;
  }

  placedPath(namespace: string, name: string): string | undefined {
    return this.table.placedPath(namespace, name);
  }

  baseOf(link: string): string | undefined {
    if (this.#bases.size === 1 && this.#bases.has(this.globalPrefix)) return undefined;
    const path = requestPath(link, this.table.router);
    const match = path === undefined ? undefined : this.table.match(path);
    if (match === undefined) return undefined;
    const routes = this.#byAction.get(match.action) ?? [];
    // One action may be served in several namespaces, and with several methods.
    const method = match.action.select(match.captures, match.method);
    const fitting = routes.filter((route) => {
      const { namespace, endpoint } = route.declaration.route.mapping;
      return namespace === match.namespace && endpoint === method && isServedAt(route, path!);
    });
    return (fitting.find((route) => route.path === path) ?? fitting[0] ?? routes[0])?.base;
  }
}
