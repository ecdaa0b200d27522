import { isNothing } from '../support/classes.js';
import { isDictionary } from './members.js';
import { OPERATORS, isTrue, textOf, type Operator } from './operators.js';

/** The points in which Struts reads an expression otherwise than a JavaScript programmer would. */
export interface Dialect {
  readonly isTrue: (value: unknown) => boolean;
  readonly plus: Operator;
}

/** A value as Java's `toString()` gives it: `[a, b]`, `{a=1}` and `null`. */
export function strutsText(value: unknown): string {
  if (isNothing(value)) return 'null';
  if (Array.isArray(value) || value instanceof Set) return `[${[...value].map(strutsText).join(', ')}]`;
  const entries = value instanceof Map ? [...value] : isDictionary(value) ? Object.entries(value) : undefined;
  return entries ? `{${entries.map((entry) => entry.map(strutsText).join('=')).join(', ')}}` : textOf(value);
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
