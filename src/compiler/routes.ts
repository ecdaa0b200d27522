import type { Endpoint, Mapping } from '../invocation/endpoint.js';
import { joinPath, withExtension } from '../routing/links.js';
import type { ActionEntry } from './action-config.js';
import { mappingOf, type ActionTable, type Located } from './action-table.js';
import { duplicateRoute } from './namespaces.js';
import type { Problems } from './problems.js';

/** One endpoint in one namespace: a handler of a generated controller. */
export interface ActionRoute {
  readonly mapping: Mapping;
  /** For people: the first address, or the pattern. */
  readonly label: string;
  /** The fixed paths. With none, the route is reached only through a pattern. */
  readonly paths: readonly string[];
}

/** Anything else means something to the router, so such a name is left to our own lookup. */
const PLAIN_PATH = /^[\p{L}\p{M}\p{N}._~!/-]+$/u;

function isExact({ entry, namespace }: Located, path: string): boolean {
  return entry.pattern === undefined && path.startsWith(joinPath(namespace, entry.name));
}

function routesOf(
  entry: ActionEntry,
  namespace: string,
  table: ActionTable,
  problems: Problems,
): ActionRoute[] {
  const { extensions, dynamicMethodInvocation } = table.rules;
  const endpoints = entry.reachable(dynamicMethodInvocation);
  const usual: Endpoint | undefined =
    entry.pattern === undefined && endpoints.length > 0 ? entry.select([], undefined) : undefined;
  return endpoints.map((endpoint) => {
    const { name, method } = endpoint;
    const names = [
      ...(endpoint === usual || entry.pattern ? [name] : []),
      ...(dynamicMethodInvocation && !entry.pattern ? [`${name}!${method}`] : []),
    ];
    const addresses = names.flatMap((each) =>
      extensions.map((extension) => withExtension(joinPath(namespace, each), extension)),
    );
    const paths = (entry.pattern === undefined ? addresses : []).filter((path) => {
      const winner = table.locate(path);
      if (winner !== undefined && winner.entry !== entry && isExact(winner, path)) {
        // Struts lets "/" hide the empty namespace, which still serves chains and fallbacks.
        const hidden = namespace === '' && winner.namespace === '/' && table.rules.fallbackToEmptyNamespace;
        if (!hidden) problems.error(entry.place, duplicateRoute(addresses[0]!, winner.entry.place));
      }
      return winner?.entry === entry && mappingOf(winner)?.endpoint === endpoint && PLAIN_PATH.test(path);
    });
    return {
      mapping: { endpoint, namespace, name, captures: [name], variables: undefined },
      label: addresses[0]!,
      // Nest would drop a final slash, so such a path is left to our own lookup too.
      paths: [...new Set(paths)].filter((path) => path === '/' || !path.endsWith('/')),
    };
  });
}

export function buildRoutes(table: ActionTable, problems: Problems): ActionRoute[] {
  const actions = [...table.namespaces].flatMap(([namespace, { exact, patterns }]) =>
    [...exact.values(), ...patterns.values()].flatMap((entry) => routesOf(entry, namespace, table, problems)),
  );
  const pages = [...table.pages].flatMap(([path, entry]) =>
    entry.reachable(false).map((endpoint) => ({
      mapping: { endpoint, namespace: entry.namespace, name: entry.name, captures: [], variables: undefined },
      label: path,
      paths: PLAIN_PATH.test(path) ? [path] : [],
    })),
  );
  return [...actions, ...pages];
}

/** Whether some request can mean an action and yet match none of the fixed routes. */
export function needsLookup(table: ActionTable, routes: readonly ActionRoute[]): boolean {
  return (
    table.rules.fallbackToEmptyNamespace ||
    [...table.namespaces.values()].some(({ fallback }) => fallback !== undefined) ||
    routes.some(({ paths, mapping }) => paths.length === 0 || mapping.endpoint.verbs !== undefined)
  );
}
