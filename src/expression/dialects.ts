import { isNothing, isPlainObject } from '../support/classes.js';
import { isDictionary } from './members.js';
import { OPERATORS, isTrue, textOf, type Operator } from './operators.js';

/** The points in which Struts reads an expression otherwise than a JavaScript programmer would. */
export interface Dialect {
  readonly isTrue: (value: unknown) => boolean;
  readonly plus: Operator;
  /** What is worked out from a decimal number stays one, even when it is whole. */
  readonly keepsDecimals: boolean;
}

const sentValues = new WeakSet<object>();

/** Notes the list that `#parameters.name` gives, which prints as its values alone. */
export function asSentValues(values: readonly string[]): readonly string[] {
  sentValues.add(values);
  return values;
}

export function isEntry(value: unknown): value is { key: unknown; value: unknown } {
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

/** A number as Java prints a `double`: `3.0` and `1.0E7`. */
export function doubleText(value: number): string {
  const size = Math.abs(value);
  if (!Number.isFinite(size)) return String(value);
  if (size === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const text = size >= 1e-3 && size < 1e7 ? String(value) : value.toExponential();
  return text.replace(/^(-?\d+)(?=e|$)/, '$1.0').replace(/e\+?/, 'E');
}

const PLAIN: Dialect = { isTrue, plus: OPERATORS['+']!, keepsDecimals: false };

const STRUTS: Dialect = {
  keepsDecimals: true,
  isTrue: (value) => (typeof value === 'string' ? value.toLowerCase() === 'true' : isTrue(value)),
  plus: (left, right) =>
    typeof left === 'string' || typeof right === 'string'
      ? strutsText(left) + strutsText(right)
      : PLAIN.plus(left, right),
};

export function dialectOf({ asStruts }: { readonly asStruts?: boolean }): Dialect {
  return asStruts === true ? STRUTS : PLAIN;
}
