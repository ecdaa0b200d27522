import type { Type } from '@nestjs/common';

export type Bag = Record<string, unknown>;

export function isObject(value: unknown): value is Bag {
  return typeof value === 'object' && value !== null;
}

export function isNothing(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

export function isNumeric(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** The items of a list or a set; any other value is one item. */
export function asList(value: unknown): unknown[] {
  return Array.isArray(value) || value instanceof Set ? [...value] : [value];
}

export function isPlainObject(value: unknown): value is Bag {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

export function classOf(value: object): Type<object> | undefined {
  return (Object.getPrototypeOf(value) as { constructor?: Type<object> } | null)?.constructor;
}

/** The class and its superclasses, nearest first. */
export function lineage(type: Type<object>): Type<object>[] {
  const classes: Type<object>[] = [];
  for (
    let level: unknown = type;
    typeof level === 'function' && level !== Function.prototype;
    level = Object.getPrototypeOf(level)
  ) {
    classes.push(level as Type<object>);
  }
  return classes;
}

/** The property as the object or one of its classes defines it. */
export function findDescriptor(object: object, name: string): PropertyDescriptor | undefined {
  for (
    let level: unknown = object;
    level !== null && level !== Object.prototype;
    level = Object.getPrototypeOf(level)
  ) {
    const descriptor = Object.getOwnPropertyDescriptor(level, name);
    if (descriptor !== undefined) return descriptor;
  }
  return undefined;
}

/** The methods of the class's instances, inherited ones too. */
export function methodNames(type: Type<object>): string[] {
  const names = new Set(lineage(type).flatMap((level) => Object.getOwnPropertyNames(level.prototype)));
  return [...names].filter((name) => hasMethod(type, name));
}

export function hasMethod(type: Type<object>, name: string): boolean {
  return (
    name !== 'constructor' && typeof findDescriptor(type.prototype as object, name)?.value === 'function'
  );
}

export function callMethod(object: object, name: string, ...args: unknown[]): unknown {
  return (object as Record<string, (...args: unknown[]) => unknown>)[name]!(...args);
}
