import type { Type } from '@nestjs/common';
import type { LocaleFormats } from '../formats/locale-formats.js';
import { parsePath } from '../request/path.js';
import { classOf, findDescriptor, isNothing, isObject, type Bag } from '../support/classes.js';
import { splitList } from '../support/text.js';
import type { Binder } from './binder.js';
import type { BindingPlans } from './plans.js';
import type { Root } from './roots.js';
import { findTarget } from './targets.js';

export function isWritable(object: object, name: string): boolean {
  const descriptor = findDescriptor(object, name);
  if (descriptor === undefined) return false;
  return (
    descriptor.set !== undefined || (descriptor.writable === true && typeof descriptor.value !== 'function')
  );
}

/** Sets any property to a value from the configuration. Text is converted to what the property holds. */
export function assignConfigured(
  holder: object,
  name: string,
  value: unknown,
  plans: BindingPlans,
  formats: LocaleFormats,
): void {
  const current = (holder as Bag)[name];
  const type: unknown = isNothing(current)
    ? Reflect.getMetadata('design:type', holder, name)
    : classOf(Object(current) as object);
  let converted = value;
  if (typeof value === 'string') {
    try {
      const scalar = plans.scalarFor(type);
      if (scalar !== undefined) converted = scalar.read(value, formats, true);
      else if (type === Array || type === Set)
        converted = type === Set ? new Set(splitList(value)) : splitList(value);
    } catch {
      throw new TypeError(
        `The parameter "${name}" is "${value}", which is no ${(type as Type).name}. Correct the value.`,
      );
    }
  }
  if (converted instanceof Promise && converted !== value) {
    converted.catch(() => undefined);
    throw new TypeError(`The parameter "${name}" has an async converter, so its property must be @Bindable.`);
  }
  (holder as Bag)[name] = converted;
}

/** For names that the developer wrote, which need no `@Bindable`. */
export function assignTrusted(
  roots: readonly Root[],
  name: string,
  value: unknown,
  binder: Binder,
  plans: BindingPlans,
  formats: LocaleFormats,
): void {
  const steps = parsePath(name);
  if (steps === undefined) return;
  const first = steps[0]!;
  const { object, plan } =
    roots.find((root) => root.plan.fields.has(first) || isWritable(root.object, first)) ?? roots.at(-1)!;
  const target = findTarget(plan, name, true);
  if (typeof target !== 'string') {
    if (typeof value === 'string') binder.bindTo(object, target, name, value, 'machine', formats);
    else binder.assign(object, target, name, value);
    return;
  }
  const last = steps.pop()!;
  const holder = steps.reduce<unknown>(
    (parent, step) => (isObject(parent) ? (parent[step] ??= {}) : undefined),
    object,
  );
  if (holder instanceof Map) holder.set(last, value);
  else if (isObject(holder) && (isWritable(holder, last) || !(last in holder)))
    assignConfigured(holder, last, value, plans, formats);
}
