import { RequestMethod } from '@nestjs/common';
import { VERBS } from '../action/decorators.js';
import type { ActionConfig } from '../compiler/action-config.js';
import type { Route } from '../compiler/routes.js';
import type { ActionMatch, ActionTable } from '../routing/action-table.js';
import type { LinkTargets } from '../routing/links.js';
import { servesVerb } from '../routing/namespace.js';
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
    let sibling: ActionMatch<ActionConfig> | undefined;
    for (const base of this.#bases) {
      const path = pathBelow(base, whole, table.router);
      const match = path === undefined ? undefined : table.match(path, verb);
      if (match === undefined) continue;
      if (this.#isAt(base, path!, match)) return match;
      // The verbs of one name may be in different versions.
      for (const other of VERBS) {
        const found = table.match(path!, other);
        if (found && !servesVerb(found.action, verb) && this.#isAt(base, path!, found)) sibling ??= found;
      }
    }
    return sibling;
  }

  #isAt(base: string, path: string, { action }: ActionMatch<ActionConfig>): boolean {
    return (
      this.#byAction.get(action)?.some((route) => route.base === base && isServedAt(route, path)) ?? false
    );
  }

  namespace(declared: string): string {
    return this.table.namespace(declared)?.path ?? declared;
  }

  placedPath(namespace: string, name: string): string | undefined {
    return this.table.placedPath(namespace, name);
  }

  baseOf(link: string, verb: string): string | undefined {
    if (this.#bases.size === 1 && this.#bases.has(this.globalPrefix)) return undefined;
    const path = requestPath(link, this.table.router);
    const named = path === undefined ? undefined : this.table.match(path);
    if (named === undefined) return undefined;
    // The verb chooses among actions of that name, and must not lead to a pattern that the link did not mean.
    const byVerb = this.table.match(path!, verb);
    const match = byVerb?.action.pattern?.shape === named.action.pattern?.shape ? (byVerb ?? named) : named;
    const routes = this.#byAction.get(match.action) ?? [];
    // One action may be served in several namespaces, and with several methods.
    const method = match.action.select(match.captures, match.method);
    const fitting = routes.filter((route) => {
      const { namespace, endpoint } = route.declaration.route.mapping;
      return namespace === match.namespace && endpoint === method && isServedAt(route, path!);
    });
    // The prefix may have an exclusion for one verb.
    const serving = fitting.filter(({ declaration }) => RequestMethod[declaration.method] === verb);
    const best = serving.length > 0 ? serving : fitting;
    return (best.find((route) => route.path === path) ?? best[0] ?? routes[0])?.base;
  }
}
