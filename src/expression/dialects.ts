import { isNothing, isPlainObject } from '../support/classes.js';
import { isDictionary } from './members.js';
import { OPERATORS, isTrue, textOf, type Operator } from './operators.js';

/** The points in which Struts reads an expression otherwise than a JavaScript programmer would. */
export interface Dialect {
  readonly isTrue: (value: unknown) => boolean;
  readonly plus: Operator;
}

const sentValues = new WeakSet<object>();

/** Notes the list that `#parameters.name` gives, which prints as its values alone. */
export function asSentValues(values: readonly string[]): readonly string[] {
  sentValues.add(values);
  return values;
}

function isEntry(value: unknown): value is { key: unknown; value: unknown } {
  return isPlainObject(value) && Object.keys(value).join() === 'key,value';
}

/** Whether Java would print the value otherwise than JavaScript does. */
export function isCollection(value: unknown): boolean {
  if (Array.isArray(value)) return !sentValues.has(value);
  return value instanceof Set || value instanceof Map || isDictionary(value) || isEntry(value);
}

/** A value as Java's `toString()` gives it: `[a, b]`, `{a=1}` and `null`. */
export function strutsText(value: unknown): string {
  if (isNothing(value)) return 'null';
  if (!isCollection(value)) return textOf(value);
  if (Array.isArray(value) || value instanceof Set) return `[${[...value].map(strutsText).join(', ')}]`;
  if (isEntry(value)) return `${strutsText(value.key)}=${strutsText(value.value)}`;
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return `{${entries.map((entry) => entry.map(strutsText).join('=')).join(', ')}}`;
}

const PLAIN: Dialect = { isTrue, plus: OPERATORS['+']! };

const STRUTS: Dialect = {
  isTrue: (value) => (typeof value === 'string' ? value.toLowerCase() === 'true' : isTrue(value)),
  plus: (left, right) =>
    typeof left === 'string' || typeof right === 'string'
      ? strutsText(left) + strutsText(right)
      : PLAIN.plus(left, right),
};

export function dialectOf({ asStruts }: { readonly asStruts?: boolean }): Dialect {
  return asStruts === true ? STRUTS : PLAIN;
}
