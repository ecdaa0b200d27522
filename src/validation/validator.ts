import type { Type } from '@nestjs/common';
import {
  ValidationTypes,
  type ValidationArguments,
  type ValidatorConstraintInterface,
} from 'class-validator';
import { keyPath } from '../request/path.js';
import { classOf, type Bag } from '../support/classes.js';
import { isPromise, type MaybePromise } from '../support/maybe-promise.js';
import { remember } from '../support/memo.js';
import { constraintsOf } from './class-validator-internals.js';
import { rulesByProperty, type Rule } from './rules.js';

export interface Violation {
  /** The field's full path, such as `lines[0].sku`. */
  readonly path: string;
  /** The constraint's name, such as `isEmail`. */
  readonly type: string;
  readonly rule: Rule;
  readonly constraint: ValidatorConstraintInterface | undefined;
  readonly args: ValidationArguments;
  /** Keeps the fields in declared order when some rules answer late. */
  readonly order: number;
}

interface Check {
  readonly rule: Rule;
  readonly type: string;
  readonly constraint: ValidatorConstraintInterface;
}

interface PropertyPlan {
  readonly name: string;
  readonly className: string;
  readonly conditions: readonly ((object: object, value: unknown) => unknown)[];
  readonly checks: readonly Check[];
  readonly nested: Rule | undefined;
  readonly awaited: boolean;
}

function planProperty(className: string, name: string, rules: readonly Rule[]): PropertyPlan {
  const ofType = (type: string): Rule[] => rules.filter((rule) => rule.type === type);
  const checks = [
    ...ofType(ValidationTypes.IS_DEFINED),
    ...ofType(ValidationTypes.CUSTOM_VALIDATION),
  ].flatMap((rule) => constraintsOf(rule).map((known) => ({ rule, ...known })));
  return {
    name,
    className,
    conditions: ofType(ValidationTypes.CONDITIONAL_VALIDATION).map((rule) => rule.constraints[0]),
    checks,
    nested: ofType(ValidationTypes.NESTED_VALIDATION).at(-1),
    awaited: ofType(ValidationTypes.PROMISE_VALIDATION).length > 0,
  };
}

function isCollection(value: unknown): value is unknown[] | Set<unknown> | Map<unknown, unknown> {
  return typeof value === 'object' && (Array.isArray(value) || value instanceof Set || value instanceof Map);
}

function checkEach(items: readonly unknown[], { constraint }: Check, args: ValidationArguments): unknown {
  const answers = items.map((item) => constraint.validate(item, args));
  return answers.some(isPromise)
    ? Promise.all(answers).then((all) => all.every(Boolean))
    : answers.every(Boolean);
}

/** One walk over a model. It stays synchronous unless a rule is not. */
class Walk {
  readonly violations: Violation[] = [];
  readonly pending: PromiseLike<unknown>[] = [];
  #visited = 0;

  constructor(private readonly planOf: (type: Type<object>) => readonly PropertyPlan[]) {}

  object(object: object, prefix: string): void {
    const type = classOf(object);
    if (type === undefined) return;
    for (const property of this.planOf(type)) {
      const value = (object as Bag)[property.name];
      if (property.awaited && value instanceof Promise) {
        this.pending.push(value.then((resolved) => this.#property(object, property, resolved, prefix)));
      } else {
        this.#property(object, property, value, prefix);
      }
    }
  }

  async settled(): Promise<void> {
    while (this.pending.length > 0) await Promise.all(this.pending.splice(0));
  }

  #property(object: object, plan: PropertyPlan, value: unknown, prefix: string): void {
    for (const condition of plan.conditions) if (!condition(object, value)) return;
    const order = this.#visited++;
    for (const check of plan.checks) {
      const { rule, constraint } = check;
      if (rule.validateIf !== undefined && !rule.validateIf(object, value)) continue;
      const args = {
        targetName: plan.className,
        property: plan.name,
        object,
        value,
        constraints: rule.constraints,
      };
      const valid =
        rule.each && isCollection(value)
          ? checkEach([...value.values()], check, args)
          : constraint.validate(value, args);
      if (valid !== true)
        this.#judge(valid, { path: prefix + plan.name, type: check.type, rule, constraint, args, order });
    }
    if (plan.nested !== undefined) this.#nested(value, plan.nested, prefix + plan.name);
  }

  #judge(valid: unknown, violation: Violation): void {
    if (isPromise(valid)) this.pending.push(valid.then((answer) => this.#judge(answer, violation)));
    else if (!valid) this.violations.push(violation);
  }

  #nested(value: unknown, rule: Rule, path: string): void {
    if (value === undefined) return;
    if (value instanceof Map) {
      for (const [key, item] of value) this.#nested(item, rule, keyPath(path, String(key)));
    } else if (isCollection(value)) {
      [...value].forEach((item, index) => this.#nested(item, rule, `${path}[${index}]`));
    } else if (value instanceof Object) {
      this.object(value, `${path}.`);
    } else {
      const object = rule.target as object;
      const args = {
        targetName: 'Function',
        property: rule.propertyName,
        object,
        value,
        constraints: rule.constraints,
      };
      this.violations.push({
        path,
        type: rule.type,
        rule,
        constraint: undefined,
        args,
        order: this.#visited++,
      });
    }
  }
}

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

  validate(objects: readonly object[]): MaybePromise<Violation[]> {
    const walk = new Walk(this.#planOf);
    for (const object of objects) walk.object(object, '');
    return walk.pending.length === 0
      ? tidy(walk.violations)
      : walk.settled().then(() => tidy(walk.violations));
  }

  // Made on first use, so that constraints come from a container that is set after start-up.
  readonly #planOf = (type: Type<object>): readonly PropertyPlan[] => remember(this.#plans, type, this.#plan);

  readonly #plan = (type: Type<object>): PropertyPlan[] =>
    [...this.rulesOf(type)].map(([name, rules]) => planProperty(type.name, name, rules));
}
