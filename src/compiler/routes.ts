import type { Endpoint, ActionMapping } from '../invocation/endpoint.js';
import { joinPath, withExtension } from '../routing/links.js';
import type { ActionConfig } from './action-config.js';
import { mappingOf, type ActionTable, type Located } from './action-table.js';
import { duplicateRoute } from './namespaces.js';
import type { Problems } from './problems.js';

/** One endpoint in one namespace: a handler of a generated controller. */
export interface Route {
  readonly mapping: ActionMapping;
  /** For people: the first address, or the pattern. */
  readonly label: string;
  /** The fixed paths. With none, the route is reached only through a pattern. */
  readonly paths: readonly string[];
}

/** Anything else means something to the router, so such a name is left to our own lookup. */
const PLAIN_PATH = /^[\p{L}\p{M}\p{N}._~!/-]+$/u;

function isExact({ config, namespace }: Located, path: string): boolean {
  return config.pattern === undefined && path.startsWith(joinPath(namespace, config.name));
}

function routesOf(config: ActionConfig, namespace: string, table: ActionTable, problems: Problems): Route[] {
  const { extensions, dynamicMethodInvocation } = table.rules;
  const endpoints = config.reachable(dynamicMethodInvocation);
  const usual: Endpoint | undefined =
    config.pattern === undefined && endpoints.length > 0 ? config.select([], undefined) : undefined;
  return endpoints.map((endpoint) => {
    const { name, method } = endpoint;
    const names = [
      ...(endpoint === usual || config.pattern ? [name] : []),
      ...(dynamicMethodInvocation && !config.pattern ? [`${name}!${method}`] : []),
    ];
    const addresses = names.flatMap((each) =>
      extensions.map((extension) => withExtension(joinPath(namespace, each), extension)),
    );
    const paths = (config.pattern === undefined ? addresses : []).filter((path) => {
      const winner = table.locate(path);
      if (winner !== undefined && winner.config !== config && isExact(winner, path)) {
        // Struts lets "/" hide the empty namespace, which still serves chains and fallbacks.
        const hidden = namespace === '' && winner.namespace === '/' && table.rules.fallbackToEmptyNamespace;
        if (!hidden) problems.error(config.place, duplicateRoute(addresses[0]!, winner.config.place));
      }
      return winner?.config === config && mappingOf(winner)?.endpoint === endpoint && PLAIN_PATH.test(path);
    });
    return {
      mapping: { endpoint, namespace, name, captures: [name], variables: undefined },
      label: addresses[0]!,
      // Nest would drop a final slash, so such a path is left to our own lookup too.
      paths: [...new Set(paths)].filter((path) => path === '/' || !path.endsWith('/')),
    };
  });
}

export function buildRoutes(table: ActionTable, problems: Problems): Route[] {
  const actions = [...table.namespaces].flatMap(([namespace, { exact, patterns }]) =>
    [...exact.values(), ...patterns.values()].flatMap((config) =>
      routesOf(config, namespace, table, problems),
    ),
  );
  const pages = [...table.pages].flatMap(([path, config]) =>
    config.reachable(false).map((endpoint) => ({
      mapping: {
        endpoint,
        namespace: config.namespace,
        name: config.name,
        captures: [],
        variables: undefined,
      },
      label: path,
      paths: PLAIN_PATH.test(path) ? [path] : [],
    })),
  );
  return [...actions, ...pages];
}

/** Whether some request can mean an action and yet match none of the fixed routes. */
export function needsLookup(table: ActionTable, routes: readonly Route[]): boolean {
  return (
    table.rules.fallbackToEmptyNamespace ||
    [...table.namespaces.values()].some(({ fallback }) => fallback !== undefined) ||
    routes.some(({ paths, mapping }) => paths.length === 0 || mapping.endpoint.verbs !== undefined)
  );
}
