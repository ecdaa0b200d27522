import type { Type } from '@nestjs/common';
import { andThen, type MaybePromise } from '../support/maybe-promise.js';
import { remember } from '../support/memo.js';
import type { DeclaredShape } from './declared-shape.js';
import { planProperty, type PropertyPlan } from './property-plan.js';
import { rulesByProperty, type Rule } from './rules.js';
import { Walk, type Violation } from './walk.js';

/** As in class-validator, a field has one violation of each type, and the last one found wins. */
function tidy(violations: Violation[]): Violation[] {
  if (violations.every((violation, index) => index === 0 || violations[index - 1]!.order < violation.order))
    return violations;
  violations.sort((a, b) => a.order - b.order);
  return [
    ...new Map(violations.map((violation) => [`${violation.type} ${violation.order}`, violation])).values(),
  ];
}

/** Runs class-validator's own constraints, from plans made once for each class. */
export class Validator {
  readonly #rules = new WeakMap<Type<object>, ReadonlyMap<string, readonly Rule[]>>();
  readonly #plans = new WeakMap<Type<object>, readonly PropertyPlan[]>();

  constructor(private readonly groups?: readonly string[]) {}

  rulesOf(type: Type<object>): ReadonlyMap<string, readonly Rule[]> {
    return remember(this.#rules, type, () => rulesByProperty(type, this.groups));
  }

  /**
   * @param declared The declared type of each object, whose rules hold whatever its class is.
   * @param gapped Collects the lists in which gaps were passed over.
   */
  validate(
    objects: readonly object[],
    declared: readonly DeclaredShape[] = [],
    gapped?: Set<unknown[]>,
  ): MaybePromise<Violation[]> {
    const walk = new Walk(this.#planOf, gapped);
    return andThen(walk.run(objects, declared), tidy);
  }

  // Made on first use, so that constraints come from a container that is set after start-up.
  readonly #planOf = (type: Type<object>): readonly PropertyPlan[] => remember(this.#plans, type, this.#plan);

  readonly #plan = (type: Type<object>): PropertyPlan[] =>
    [...this.rulesOf(type)].map(([name, rules]) => planProperty(type.name, name, rules));
}
