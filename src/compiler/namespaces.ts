import { joinPath } from '../routing/links.js';
import { remember } from '../support/memo.js';
import { suggest } from '../support/text.js';
import type { ActionConfig } from './action-config.js';
import { NamePattern, type PatternMatch } from '../routing/name-pattern.js';
import { normalizeNamespace, type Package } from './packages.js';
import type { Problems } from './problems.js';

export interface Found extends PatternMatch {
  readonly config: ActionConfig;
  readonly name: string;
}

/** The actions of one namespace, from all the packages that share it. */
export class Namespace {
  readonly exact = new Map<string, ActionConfig>();
  /** By shape, in the order in which they are tried. */
  readonly patterns = new Map<string, ActionConfig>();
  fallback: Found | undefined;

  add(config: ActionConfig, path: string, problems: Problems): void {
    const [table, key] =
      config.pattern === undefined ? [this.exact, config.name] : [this.patterns, config.pattern.shape];
    const earlier = table.get(key);
    const overrides = (child: ActionConfig, parent: ActionConfig): boolean =>
      child.actionPackage !== parent.actionPackage && child.actionPackage.line.includes(parent.actionPackage);
    if (earlier === undefined || overrides(config, earlier)) table.set(key, config);
    else if (earlier !== config && !overrides(earlier, config))
      problems.error(config.place, duplicateRoute(joinPath(path, config.name), earlier.place));
  }

  /** @param dotted The name ends in something like `.png`, which wildcards and the default action leave alone. */
  find(name: string, dotted = false): Found | undefined {
    const config = this.exact.get(name);
    if (config !== undefined) return { config, name, captures: [name], variables: undefined };
    for (const candidate of this.patterns.values()) {
      const match = dotted && !candidate.pattern!.hasVariables ? undefined : candidate.pattern!.match(name);
      if (match !== undefined)
        return { config: candidate, name, captures: match.captures, variables: match.variables };
    }
    return dotted || name.includes('/') ? undefined : this.fallback;
  }
}

export function duplicateRoute(path: string, otherPlace: string): string {
  return `The route ${path} is a duplicate of the one in ${otherPlace}. Rename one of the actions, or move it to another namespace.`;
}

/** A package serves its own actions and those that it inherits. */
export function buildNamespaces(
  packages: readonly Package[],
  configsOf: (owner: Package) => readonly ActionConfig[],
  problems: Problems,
): Map<string, Namespace> {
  const namespaces = new Map<string, Namespace>();
  const at = (path: string): Namespace => remember(namespaces, path, () => new Namespace());
  const serving = packages.filter(({ definition }) => definition.abstract !== true);
  for (const server of serving) {
    const own = normalizeNamespace(server.definition.namespace);
    if (NamePattern.of(own) !== undefined) {
      problems.error(
        server.place,
        `The namespace ${own} is a pattern. Move that part into the names of the actions, as in "{tenant}/orders".`,
      );
    }
    const inherited = new Map<string, ActionConfig[]>();
    for (const owner of server.line.toReversed()) {
      const declared = new Map<string, ActionConfig[]>();
      for (const config of configsOf(owner))
        remember(declared, joinPath(config.pinned ? config.namespace : own, config.name), () => []).push(
          config,
        );
      for (const [key, configs] of declared) inherited.set(key, configs);
    }
    for (const config of [...inherited.values()].flat()) {
      const path = config.pinned ? config.namespace : own;
      at(path).add(config, path, problems);
    }
  }
  const fallbacks = serving.flatMap((server) => {
    const owner = server.nearestWith('defaultAction');
    if (owner === undefined) return [];
    const [name, namespace] = [
      owner.definition.defaultAction!,
      at(normalizeNamespace(server.definition.namespace)),
    ];
    const found = namespace.find(name);
    if (found === undefined && owner === server)
      problems.error(
        server.place,
        `The default action "${name}" is no action here. ${suggest(name, namespace.exact.keys())}`,
      );
    return [{ namespace, found }];
  });
  for (const { namespace, found } of fallbacks) namespace.fallback = found ?? namespace.fallback;
  return namespaces;
}
