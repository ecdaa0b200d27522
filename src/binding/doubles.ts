import type { Type } from '@nestjs/common';
import { classOf, isObject } from '../support/classes.js';
import { remember } from '../support/memo.js';
import { Double } from './bindable.js';
import { declarationsOf } from './declarations.js';

const doublesByClass = new WeakMap<Type<object>, ReadonlySet<string>>();

function doublesOf(type: Type<object>): ReadonlySet<string> {
  return new Set([...declarationsOf(type)].flatMap(([name, each]) => (each.type?.() === Double ? name : [])));
}

/** Whether the property is declared with `@Bindable(() => Double)`. */
export function isDouble(owner: unknown, name: string): boolean {
  const type = isObject(owner) ? classOf(owner) : undefined;
  return type !== undefined && remember(doublesByClass, type, doublesOf).has(name);
}
