import type { Type } from '@nestjs/common';
import type { ValidationArguments, ValidatorConstraintInterface } from 'class-validator';
import { keyPath } from '../request/path.js';
import { classOf, isNothing, isObject, type Bag } from '../support/classes.js';
import { isGap, withoutGaps } from '../support/gaps.js';
import { isPromise, type MaybePromise } from '../support/maybe-promise.js';
import type { DeclaredBean, DeclaredShape } from './declared-shape.js';
import type { Check, PropertyPlan } from './property-plan.js';
import type { Rule } from './rules.js';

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
  /** For a rule with `each`: the items that break it. */
  readonly items?: readonly (readonly [path: string, item: unknown])[];
}

/** An object on the walk. */
interface Visit {
  readonly object: object;
  readonly prefix: string;
  readonly bean: DeclaredBean | undefined;
  /** The lazy relations that led here. Those that lead back and forth would load new objects for ever. */
  readonly trail: readonly object[];
  readonly parent: Visit | undefined;
}

type Collection = unknown[] | Set<unknown> | Map<unknown, unknown>;

function isCollection(value: unknown): value is Collection {
  return typeof value === 'object' && (Array.isArray(value) || value instanceof Set || value instanceof Map);
}

function itemsOf(value: Collection, path: string): [path: string, item: unknown][] {
  if (value instanceof Map) return [...value].map(([key, item]) => [keyPath(path, String(key)), item]);
  return [...value].flatMap((item, index) => (isGap(value, index) ? [] : [[`${path}[${index}]`, item]]));
}

/** One walk over a model. It stays synchronous unless a rule is not. */
export class Walk {
  readonly #violations: Violation[] = [];
  readonly #pending: Promise<unknown>[] = [];
  #failure: { readonly error: unknown } | undefined;
  #visited = 0;

  constructor(
    private readonly planOf: (type: Type<object>) => readonly PropertyPlan[],
    private readonly gapped: Set<unknown[]> | undefined,
  ) {}

  /** A rule's error is thrown only when every other rule that was started has ended. */
  run(objects: readonly object[], declared: readonly DeclaredShape[]): MaybePromise<Violation[]> {
    try {
      objects.forEach((object, index) => this.#object(object, '', declared[index], undefined));
    } catch (error) {
      if (this.#pending.length === 0) throw error;
      this.#failure = { error };
    }
    return this.#pending.length === 0 ? this.#violations : this.#settled();
  }

  async #settled(): Promise<Violation[]> {
    while (this.#pending.length > 0) await Promise.all(this.#pending.splice(0));
    if (this.#failure !== undefined) throw this.#failure.error;
    return this.#violations;
  }

  #later<T>(answer: PromiseLike<T>, next: (value: T) => void): void {
    const done = Promise.resolve(answer).then(next);
    this.#pending.push(done.catch((error: unknown) => (this.#failure ??= { error })));
  }

  #object(
    object: object,
    prefix: string,
    declared: DeclaredShape | undefined,
    parent: Visit | undefined,
  ): void {
    // A relation's other side leads back to an object that is being judged already.
    for (let above = parent; above !== undefined; above = above.parent) if (above.object === object) return;
    const type = classOf(object);
    let bean = declared?.kind === 'bean' ? declared : undefined;
    if (bean?.type !== type) bean = bean?.narrow(object);
    const visit = { object, prefix, bean, trail: parent?.trail ?? [], parent };
    // A plain row, or an entity where a DTO is declared.
    if (bean !== undefined && bean.type !== type) this.#properties(visit, bean.type);
    if (type !== undefined) this.#properties(visit, type);
    if (bean !== undefined)
      for (const name of bean.impliedNested) this.#rows(visit, name, (object as Bag)[name]);
  }

  #rows(visit: Visit, name: string, rows: unknown): void {
    const { prefix, bean, trail } = visit;
    const { shape } = bean!.fields.get(name)!;
    if (isPromise(rows)) {
      const below = { ...visit, trail: [...trail, shape] };
      if (trail.includes(shape)) return this.#later(rows, () => undefined);
      return this.#later(rows, (loaded) => this.#rows(below, name, loaded));
    }
    if (!Array.isArray(rows) || shape.kind !== 'list') return;
    for (const [path, row] of itemsOf(rows, prefix + name))
      if (isObject(row)) this.#object(row, `${path}.`, shape.item, visit);
  }

  #properties(visit: Visit, type: Type<object>): void {
    for (const plan of this.planOf(type)) {
      const value = (visit.object as Bag)[plan.name];
      if (typeof value === 'object' && isPromise(value)) this.#promised(visit, plan, value);
      else this.#property(visit, plan, value, 0);
    }
  }

  #promised(visit: Visit, plan: PropertyPlan, promise: PromiseLike<unknown>): void {
    const bindable = visit.bean?.fields.has(plan.name) === true;
    if (!bindable && !plan.awaited) {
      // As in class-validator, the rules judge the promise itself.
      if (promise instanceof Promise) this.#later(promise, () => undefined);
      return this.#property(visit, plan, promise, 0);
    }
    const met = bindable && visit.trail.includes(plan);
    const below = { ...visit, trail: [...visit.trail, plan] };
    this.#later(promise, (value) => {
      // The condition of @IsOptional() reads the property itself, and would only see the promise.
      if (bindable && plan.optional && isNothing(value)) return;
      this.#property(below, met ? { ...plan, nested: undefined } : plan, value, 0);
    });
  }

  #property(visit: Visit, plan: PropertyPlan, value: unknown, fromCondition: number): void {
    const { object } = visit;
    for (let index = fromCondition; index < plan.conditions.length; index++) {
      const holds = plan.conditions[index]!(object, value);
      if (isPromise(holds)) return this.#propertyIf(holds, visit, plan, value, index + 1);
      if (!holds) return;
    }
    const order = this.#visited++;
    for (const check of plan.checks) {
      const { validateIf } = check.rule;
      const applies: unknown = validateIf === undefined || validateIf(object, value);
      if (isPromise(applies)) this.#checkIf(applies, visit, plan, check, value, order);
      else if (applies) this.#check(visit, plan, check, value, order);
    }
    if (plan.nested !== undefined)
      this.#nested(
        value,
        plan.nested,
        visit.prefix + plan.name,
        visit.bean?.fields.get(plan.name)?.shape,
        visit,
      );
  }

  // These two stand apart because a closure in the methods around them would be paid for by every property.
  #propertyIf(
    holds: PromiseLike<unknown>,
    visit: Visit,
    plan: PropertyPlan,
    value: unknown,
    next: number,
  ): void {
    this.#later(holds, (answer) => void (answer && this.#property(visit, plan, value, next)));
  }

  #checkIf(
    applies: PromiseLike<unknown>,
    visit: Visit,
    plan: PropertyPlan,
    check: Check,
    value: unknown,
    order: number,
  ): void {
    this.#later(applies, (answer) => void (answer && this.#check(visit, plan, check, value, order)));
  }

  #check({ object, prefix }: Visit, plan: PropertyPlan, check: Check, held: unknown, order: number): void {
    const { rule, constraint, type } = check;
    const value = Array.isArray(held) ? this.#withoutGaps(held) : held;
    const args = {
      targetName: plan.className,
      property: plan.name,
      object,
      value,
      constraints: rule.constraints,
    };
    if (rule.each && isCollection(held))
      return this.#checkEach(held, { path: prefix + plan.name, type, rule, constraint, args, order });
    const valid: unknown = constraint.validate(value, args);
    if (valid !== true) this.#judge(valid, { path: prefix + plan.name, type, rule, constraint, args, order });
  }

  #judge(valid: unknown, violation: Violation): void {
    if (isPromise(valid)) this.#later(valid, (answer) => this.#judge(answer, violation));
    else if (!valid) this.#violations.push(violation);
  }

  #checkEach(collection: Collection, violation: Violation): void {
    const { constraint, args, path } = violation;
    const items = itemsOf(collection, path);
    const answers = items.map(([, item]): unknown => {
      const answer: unknown = constraint!.validate(item, args);
      if (!isPromise(answer)) return answer;
      const adopted = Promise.resolve(answer);
      this.#later(adopted, () => undefined);
      return adopted;
    });
    const judge = (all: unknown[]): void => {
      const broken = items.filter((_, index) => !all[index]);
      if (broken.length > 0) this.#violations.push({ ...violation, items: broken });
    };
    if (answers.some(isPromise)) this.#later(Promise.all(answers), judge);
    else judge(answers);
  }

  #withoutGaps(list: unknown[]): readonly unknown[] {
    const items = withoutGaps(list);
    if (items !== list) this.gapped?.add(list);
    return items;
  }

  #nested(value: unknown, rule: Rule, path: string, declared: DeclaredShape | undefined, from: Visit): void {
    if (value === undefined) return;
    const item = declared?.kind === 'bean' || declared?.kind === 'scalar' ? undefined : declared?.item;
    if (Array.isArray(value)) {
      this.#withoutGaps(value);
      for (let index = 0; index < value.length; index++) {
        const each: unknown = value[index];
        // A session forgets which nulls were gaps, but a request has no other way to send a row of nothing.
        if (each !== null || !(item?.kind === 'bean' || isGap(value, index)))
          this.#nested(each, rule, `${path}[${index}]`, item, from);
      }
    } else if (isCollection(value)) {
      for (const [itemPath, each] of itemsOf(value, path)) this.#nested(each, rule, itemPath, item, from);
    } else if (declared?.kind === 'map' && isObject(value)) {
      for (const [key, each] of Object.entries(value))
        this.#nested(each, rule, keyPath(path, key), item, from);
    } else if (value instanceof Object || (declared?.kind === 'bean' && isObject(value))) {
      this.#object(value, `${path}.`, declared, from);
    } else {
      const object = rule.target as object;
      const args = {
        targetName: 'Function',
        property: rule.propertyName,
        object,
        value,
        constraints: rule.constraints,
      };
      this.#violations.push({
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
