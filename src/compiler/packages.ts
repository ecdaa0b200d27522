import { suggest } from '../support/text.js';
import { Declarations, placeOfPackage, type DeclaredPackage } from './declarations.js';
import type { Problems } from './problems.js';
import {
  JSON_DEFAULT_PACKAGE,
  STRUTS_DEFAULT,
  STRUTS_DEFAULT_PACKAGE,
} from '../definitions/struts-default.js';

/** A package with its ancestors. */
export class Package {
  /** The package itself, then its ancestors in the order in which they are asked. */
  readonly line: readonly Package[];

  constructor(
    readonly definition: DeclaredPackage,
    parents: readonly Package[],
  ) {
    // A shared ancestor comes after all its children, so that any parent can override it.
    const ancestors = parents.flatMap((parent) => parent.line);
    this.line = [this, ...ancestors.filter((ancestor, index) => ancestors.lastIndexOf(ancestor) === index)];
  }

  get place(): string {
    return placeOfPackage(this.definition);
  }

  /** The nearest package that has the setting. */
  nearestWith(key: keyof DeclaredPackage): Package | undefined {
    return this.line.find(({ definition }) => definition[key] !== undefined);
  }
}

/** Links each package to its parents, in whatever order they were declared. */
export function resolvePackages(declared: readonly DeclaredPackage[], problems: Problems): Package[] {
  const builtIn = new Declarations({ packages: [STRUTS_DEFAULT_PACKAGE, JSON_DEFAULT_PACKAGE] }).packages;
  const byName = new Map(builtIn.map((definition) => [definition.name, definition]));
  for (const definition of declared) {
    const earlier = byName.get(definition.name);
    if (earlier === undefined || earlier === builtIn[1]) byName.set(definition.name, definition);
    else problems.error(placeOfPackage(definition), 'Another package has this name. Rename one of them.');
  }

  const resolved = new Map<string, Package>();
  const resolve = (definition: DeclaredPackage, trail: readonly string[]): Package => {
    const { name } = definition;
    const known = resolved.get(name);
    if (known !== undefined) return known;
    const place = placeOfPackage(definition);
    const parents = [definition.extends ?? []].flat().flatMap((parentName) => {
      const parent = byName.get(parentName);
      const path = [...trail, name];
      if (parent === undefined)
        problems.error(
          place,
          `It extends "${parentName}", which is no package. ${suggest(parentName, byName.keys())}`,
        );
      else if (path.includes(parentName))
        problems.error(place, `It extends itself: ${[...path, parentName].join(' -> ')}. Remove one link.`);
      else return [resolve(parent, path)];
      return [];
    });
    if (parents.length === 0 && name !== STRUTS_DEFAULT) parents.push(resolve(builtIn[0]!, []));
    const made = new Package(definition, parents);
    resolved.set(name, made);
    return made;
  };
  return [...byName.values()].map((definition) => resolve(definition, []));
}
