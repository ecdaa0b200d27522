import { isNothing, isNumeric, isObject } from '../support/classes.js';
import { UnawaitedError } from '../support/unawaited-error.js';

export type Operator = (left: unknown, right: unknown) => unknown;

const NUMERIC_TEXT = /^\s*[+-]?\d+(?:\.\d+)?\s*$/;

/** An expression cannot wait, and a promise that it dropped could reject unseen. */
export function present<T>(value: T): T {
  if (value instanceof Promise) throw new UnawaitedError(value);
  return value;
}

export function isTrue(value: unknown): boolean {
  return value !== 'false' && Boolean(present(value));
}

export function textOf(value: unknown): string {
  if (isNothing(value)) return '';
  if (value instanceof Date) return value.toJSON() ?? '';
  if (Array.isArray(value) || value instanceof Set) return [...value].map(textOf).join(', ');
  return isObject(value) && typeof value.toString !== 'function' ? '' : String(present(value));
}

/** What projection, selection and `in` walk over: a map's values, and a lone value as one item. */
export function itemsOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (value instanceof Map || value instanceof Set) return [...value.values()];
  return isNothing(value) ? [] : [present(value)];
}

function toNumber(value: unknown): number | bigint {
  if (isNumeric(value)) return value;
  if (isNothing(value)) return 0;
  if (typeof value === 'boolean' || value instanceof Date) return Number(value);
  return typeof value === 'string' && NUMERIC_TEXT.test(value) ? Number(value) : Number.NaN;
}

export function equals(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (isNothing(left) || isNothing(right)) return isNothing(left) && isNothing(right);
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((item, index) => equals(item, right[index]));
  }
  const comparable = isNumeric(left) || isNumeric(right) || (left instanceof Date && right instanceof Date);
  return comparable && compare(left, right) === 0;
}

/** NaN when the two have no order, which makes every comparison false. */
export function compare(left: unknown, right: unknown): number {
  const bothText = typeof left === 'string' && typeof right === 'string';
  const [a, b] = bothText ? [left, right] : [toNumber(left), toNumber(right)];
  if (a < b) return -1;
  if (a > b) return 1;
  return a >= b ? 0 : Number.NaN;
}

function isWhole(value: number | bigint): boolean {
  return typeof value === 'bigint' || Number.isInteger(value);
}

/** A sum that has no answer, such as a division by zero, reads as nothing, as in Struts. */
function arithmetic(
  onNumbers: (a: number, b: number) => number,
  onBigints: (a: bigint, b: bigint) => bigint | undefined,
): Operator {
  return (left, right) => {
    const [a, b] = [toNumber(left), toNumber(right)];
    if ((typeof a === 'bigint' || typeof b === 'bigint') && isWhole(a) && isWhole(b)) {
      return onBigints(BigInt(a), BigInt(b));
    }
    const result = onNumbers(Number(a), Number(b));
    return Number.isFinite(result) ? result + 0 : undefined;
  };
}

const sum = arithmetic(
  (a, b) => a + b,
  (a, b) => a + b,
);

export const subtract = arithmetic(
  (a, b) => a - b,
  (a, b) => a - b,
);

/** For operands that were written with a decimal point, which JavaScript's numbers forget. */
export const divideDecimals: Operator = (left, right) => {
  const result = Number(toNumber(left)) / Number(toNumber(right));
  return Number.isFinite(result) ? result : undefined;
};

function bitwise(apply: (a: bigint, b: bigint) => bigint): Operator {
  const whole = (value: unknown): bigint => {
    const number = toNumber(value);
    return typeof number === 'bigint' ? number : BigInt(Number.isFinite(number) ? Math.trunc(number) : 0);
  };
  return (left, right) => {
    const result = apply(whole(left), whole(right));
    return Number.isSafeInteger(Number(result)) ? Number(result) : result;
  };
}

/** As on Java's `int`, or on its `long` for a value that is too large for one. */
function shift(apply: (value: bigint, by: bigint, bits: number) => bigint): Operator {
  return bitwise((value, by) => {
    const bits = BigInt.asIntN(32, value) === value ? 32 : 64;
    return BigInt.asIntN(bits, apply(value, by & BigInt(bits - 1), bits));
  });
}

const contains: Operator = (item, collection) => itemsOf(collection).some((other) => equals(item, other));

export const OPERATORS: Readonly<Record<string, Operator>> = {
  '|': bitwise((a, b) => a | b),
  '^': bitwise((a, b) => a ^ b),
  '&': bitwise((a, b) => a & b),
  '<<': shift((value, by) => value << by),
  '>>': shift((value, by) => value >> by),
  '>>>': shift((value, by, bits) => BigInt.asUintN(bits, value) >> by),
  '==': equals,
  '!=': (left, right) => !equals(left, right),
  '<': (left, right) => compare(left, right) < 0,
  '<=': (left, right) => compare(left, right) <= 0,
  '>': (left, right) => compare(left, right) > 0,
  '>=': (left, right) => compare(left, right) >= 0,
  in: contains,
  'not in': (item, collection) => !contains(item, collection),
  '+': (left, right) =>
    typeof left === 'string' || typeof right === 'string' ? textOf(left) + textOf(right) : sum(left, right),
  '-': subtract,
  '*': arithmetic(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  '/': arithmetic(
    (a, b) => (Number.isInteger(a) && Number.isInteger(b) ? Math.trunc(a / b) : a / b),
    (a, b) => (b === 0n ? undefined : a / b),
  ),
  '%': arithmetic(
    (a, b) => a % b,
    (a, b) => (b === 0n ? undefined : a % b),
  ),
};
