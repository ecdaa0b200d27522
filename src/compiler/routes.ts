import type { ActionMapping, Endpoint } from '../invocation/endpoint.js';
import type { ActionMatch, ActionTable } from '../routing/action-table.js';
import { joinPath, withExtension } from '../routing/links.js';
import type { Namespace } from '../routing/namespace.js';
import { isPlainPath, parametricPath, wildcardPath } from '../routing/route-paths.js';
import type { ActionConfig } from './action-config.js';
import { duplicateRoute, shareVerb } from './namespaces.js';
import type { Problems } from './problems.js';

/** One endpoint in one namespace, with the paths that it is declared to Nest with. */
export interface Route {
  readonly config: ActionConfig;
  /** What a request for one of the fixed paths means. */
  readonly mapping: ActionMapping;
  /** For people: the first address, or the pattern. */
  readonly label: string;
  /** The spellings of its fixed name, the usual one first. */
  readonly fixedPaths: readonly string[];
  /** The spellings of its name with variables, as in `/orders/:id`. */
  readonly parametricPaths: readonly string[];
  /** For URLs that the router cannot tell apart: the action table decides which of them are this route's. */
  readonly wildcardPaths: readonly string[];
}

type Table = ActionTable<ActionConfig>;

export function mappingOf(
  { action, namespace, name, captures, variables, method }: ActionMatch<ActionConfig>,
  requested = method,
): ActionMapping | undefined {
  const endpoint = action.select(captures, requested);
  return endpoint && { endpoint, namespace, name, captures, variables };
}

function routeFor(config: ActionConfig, endpoint: Endpoint, namespace: string, label: string): Route {
  const { name } = endpoint;
  const mapping = { endpoint, namespace, name, captures: [name], variables: undefined };
  return { config, mapping, label, fixedPaths: [], parametricPaths: [], wildcardPaths: [] };
}

/** `/admin/` is also reached as `/admin`, unless a route of the host is there. */
function unplainPaths(path: string): string[] {
  const bare = path.replace(/(?<=.)\/$/, '');
  return [wildcardPath(path), ...(isPlainPath(bare) ? [bare] : [])];
}

function withAddresses(route: Route, addresses: readonly string[]): Route {
  return {
    ...route,
    fixedPaths: addresses.filter(isPlainPath),
    wildcardPaths: addresses.filter((path) => !isPlainPath(path)).flatMap(unplainPaths),
  };
}

class RouteBuilder {
  constructor(
    private readonly table: Table,
    private readonly problems: Problems,
    /** Values beyond the router's default maxParamLength are served too, through a wildcard route. */
    private readonly longVariables: boolean,
  ) {}

  inNamespace(namespace: Namespace<ActionConfig>): Route[] {
    const { rules, router } = this.table;
    const { path, defaultAction } = namespace;
    return namespace.actions.flatMap((config) => {
      const isDefault =
        defaultAction !== undefined && namespace.find(defaultAction, config.verbs?.[0])?.action === config;
      const folder = joinPath(path, '');
      const more = [
        ...(isDefault ? (router.ignoreTrailingSlash ? unplainPaths(folder) : [wildcardPath(folder)]) : []),
        ...(path === '' && rules.fallbackToEmptyNamespace ? ['/*'] : []),
      ];
      return config.reachable(rules.dynamicMethodInvocation).map((endpoint) => {
        const route = config.pattern
          ? this.#pattern(config, endpoint, path)
          : this.#fixed(config, endpoint, path);
        return { ...route, wildcardPaths: [...new Set([...route.wildcardPaths, ...more])] };
      });
    });
  }

  #spellings(stems: readonly string[]): string[] {
    const { extensions } = this.table.rules;
    return [...new Set(stems.flatMap((stem) => extensions.map((each) => withExtension(stem, each))))];
  }

  #fixed(config: ActionConfig, endpoint: Endpoint, namespace: string): Route {
    const { table } = this;
    const { name, method } = endpoint;
    const addresses = this.#spellings([
      ...(endpoint === config.select([], undefined) ? [joinPath(namespace, name)] : []),
      ...(table.rules.dynamicMethodInvocation ? [joinPath(namespace, `${name}!${method}`)] : []),
    ]);
    const served = addresses.filter((path) => {
      const winner = table.match(path, config.verbs?.[0]);
      if (winner === undefined) return false;
      const { action } = winner;
      if (action === config) return mappingOf(winner)?.endpoint === endpoint;
      const isExact =
        action.pattern === undefined && path.startsWith(joinPath(winner.namespace, action.name));
      // Struts lets "/" hide the empty namespace, which still serves chains and fallbacks.
      const hidden = namespace === '' && winner.namespace === '/' && table.rules.fallbackToEmptyNamespace;
      if (isExact && !hidden) {
        const remedy = shareVerb(config, action) ? '' : ' Actions that share a URL need the same namespace.';
        this.problems.error(config.place, duplicateRoute(addresses[0]!, action.place) + remedy);
      }
      return false;
    });
    return withAddresses(routeFor(config, endpoint, namespace, addresses[0]!), served);
  }

  #pattern(config: ActionConfig, endpoint: Endpoint, namespace: string): Route {
    const { name, pattern } = config;
    const { rules, router } = this.table;
    const route = routeFor(config, endpoint, namespace, this.#spellings([joinPath(namespace, name)])[0]!);
    const parametric = parametricPath(namespace, name, pattern!);
    const start = joinPath(namespace, pattern!.start);
    const wildcard = [wildcardPath(start)];
    // A wildcard may capture nothing, and the router may then have taken the final slash away.
    if (parametric === undefined) {
      const folder = router.ignoreTrailingSlash && start.endsWith('/');
      return { ...route, wildcardPaths: folder ? unplainPaths(start) : wildcard };
    }
    const endsInVariable = parametric.includes(':', parametric.lastIndexOf('/'));
    const withMethod = rules.dynamicMethodInvocation && !endsInVariable;
    return {
      ...route,
      parametricPaths: this.#spellings([
        parametric,
        ...(withMethod ? [`${parametric}!${endpoint.method}`] : []),
      ]),
      wildcardPaths: pattern!.spansSegments || this.longVariables ? wildcard : [],
    };
  }
}

export function buildRoutes(table: Table, longVariables: boolean, problems: Problems): Route[] {
  const builder = new RouteBuilder(table, problems, longVariables);
  const placed = table.placed.flatMap(({ action, namespace, path }) => {
    const endpoints = action.reachable(false);
    if (path === false) return [];
    const winner = table.match(path, action.verbs?.[0])?.action ?? action;
    if (winner !== action) problems.error(action.place, duplicateRoute(path, winner.place));
    return endpoints.map((endpoint) => withAddresses(routeFor(action, endpoint, namespace, path), [path]));
  });
  return [...table.namespaces.flatMap((namespace) => builder.inNamespace(namespace)), ...placed];
}
