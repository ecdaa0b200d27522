import { joinPath } from '../routing/links.js';
import { NamePattern } from '../routing/name-pattern.js';
import { Namespace, normalizeNamespace, servesVerb } from '../routing/namespace.js';
import { remember } from '../support/memo.js';
import { suggest } from '../support/text.js';
import type { ActionConfig } from './action-config.js';
import type { Package } from './packages.js';
import type { Problems } from './problems.js';

export function duplicateRoute(path: string, otherPlace: string): string {
  return `The route ${path} is a duplicate of the one in ${otherPlace}. Rename one of the actions, move it to another namespace, or give them different verbs.`;
}

export function shareVerb(left: ActionConfig, right: ActionConfig): boolean {
  return left.verbs?.some((verb) => servesVerb(right, verb)) ?? true;
}

function overrides(child: ActionConfig, parent: ActionConfig): boolean {
  return (
    child.actionPackage !== parent.actionPackage && child.actionPackage.line.includes(parent.actionPackage)
  );
}

function add(namespace: Namespace<ActionConfig>, config: ActionConfig, problems: Problems): void {
  namespace.add(config, (earlier) => {
    if (earlier.some((other) => other === config || overrides(other, config))) return earlier;
    const kept = earlier.filter((other) => !overrides(config, other));
    const rival = kept.find((other) => shareVerb(config, other));
    if (rival === undefined) return [...kept, config];
    problems.error(config.place, duplicateRoute(joinPath(namespace.path, config.name), rival.place));
    return kept;
  });
}

/** A package serves its own actions and those that it inherits. */
export function buildNamespaces(
  packages: readonly Package[],
  configsOf: (owner: Package) => readonly ActionConfig[],
  caseSensitive: boolean,
  problems: Problems,
): Namespace<ActionConfig>[] {
  const namespaces = new Map<string, Namespace<ActionConfig>>();
  const at = (path: string): Namespace<ActionConfig> =>
    remember(namespaces, path, () => new Namespace(path, caseSensitive));
  const serving = packages.filter(({ definition }) => definition.abstract !== true);
  for (const server of serving) {
    const own = normalizeNamespace(server.definition.namespace);
    if (NamePattern.of(own) !== undefined) {
      problems.error(
        server.place,
        `The namespace ${own} is a pattern. Move that part into the names of the actions, as in "{tenant}/orders".`,
      );
    }
    const pathOf = (config: ActionConfig): string => (config.pinned ? config.namespace : own);
    const inherited = new Map<string, ActionConfig[]>();
    for (const owner of server.line.toReversed()) {
      const declared = new Map<string, ActionConfig[]>();
      for (const config of configsOf(owner))
        remember(declared, joinPath(pathOf(config), config.name), () => []).push(config);
      for (const [key, configs] of declared) inherited.set(key, configs);
    }
    for (const config of [...inherited.values()].flat()) add(at(pathOf(config)), config, problems);
  }
  const defaults = serving.flatMap((server) => {
    const owner = server.nearestWith('defaultAction');
    if (owner === undefined) return [];
    const name = owner.definition.defaultAction!;
    const namespace = at(normalizeNamespace(server.definition.namespace));
    if (namespace.find(name) !== undefined) return [{ namespace, name }];
    if (owner === server) {
      const names = namespace.actions.map((config) => config.name);
      problems.error(server.place, `The default action "${name}" is no action here. ${suggest(name, names)}`);
    }
    return [];
  });
  for (const { namespace, name } of defaults) namespace.defaultAction = name;
  return [...namespaces.values()];
}
