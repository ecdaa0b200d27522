import type { Type } from '@nestjs/common';
import { tracedOrigins } from '../support/class-transformer-internals.js';
import { lineage } from '../support/classes.js';
import { isCopied, isCopyOf, recordedRules } from '../validation/class-validator-internals.js';
import { rulesByProperty } from '../validation/rules.js';
import { classesMarking, declaredProperties, isBindableAsWhole, type Declaration } from './bindable.js';
import { impliedType } from './dto-types.js';

/** A bindable property as its class declares it. */
export interface DeclaredProperty extends Declaration {
  /** What the compiler recorded. */
  readonly designType: unknown;
  /** The class from which a mapped type took it. */
  readonly origin?: Type<object>;
}

/** Recorded types that do not say what a property holds. */
export const VAGUE_TYPES = new Set<unknown>([undefined, Object, Array, Set, Map, Promise]);

export function designTypeOf(type: Type<object>, name: string): unknown {
  return Reflect.getMetadata('design:type', type.prototype, name);
}

/** For a class that `PartialType` or its kin made. The rules alone serve where class-transformer is absent. */
function originsOf(type: Type<object>): Map<string, Type<object>> {
  const origins = new Map(tracedOrigins(type));
  for (const copy of recordedRules(type)) {
    if (copy.target !== type || !isCopied(copy) || origins.has(copy.propertyName)) continue;
    // Not a class that inherits the rule: the copy may be of its parent, where the property is not bindable.
    const origin = [...classesMarking(copy.propertyName)].find((other) =>
      recordedRules(other).some((rule) => rule.target === other && !isCopied(rule) && isCopyOf(copy, rule)),
    );
    if (origin !== undefined) origins.set(copy.propertyName, origin);
  }
  return origins;
}

function ruledProperties(marked: Type<object>, type: Type<object>): [string, DeclaredProperty][] {
  const rules = rulesByProperty(type);
  return [...rulesByProperty(marked).keys()].map((name) => {
    const designType = designTypeOf(type, name);
    const implied = (): unknown => impliedType(type, name, rules.get(name) ?? []);
    return [name, { designType, type: VAGUE_TYPES.has(designType) ? implied : undefined }];
  });
}

/** The bindable properties of a class, with those that it inherits or was given by a mapped type. */
export function declarationsOf(type: Type<object>): Map<string, DeclaredProperty> {
  const levels = lineage(type).reverse();
  // The mark covers the class and what it inherits. A subclass's own properties need a mark of their own.
  const marked = levels.findLast(isBindableAsWhole);
  const declarations = new Map(marked && ruledProperties(marked, type));
  for (const level of levels) {
    for (const [name, origin] of originsOf(level)) {
      const original = declarationsOf(origin).get(name);
      if (original !== undefined) declarations.set(name, { origin, ...original });
    }
    for (const [name, declaration] of declaredProperties(level))
      declarations.set(name, { ...declaration, designType: designTypeOf(type, name) });
  }
  return declarations;
}

export function hasBindables(type: Type<object>): boolean {
  return lineage(type).some(
    (level) => isBindableAsWhole(level) || declaredProperties(level).size > 0 || originsOf(level).size > 0,
  );
}
