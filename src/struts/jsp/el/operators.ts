import { invoke, ownMethod } from '../../../expression/members.js';
import { isNothing, isNumeric } from '../../../support/classes.js';
import { ExpressionError } from '../../../support/errors.js';
import { Double, asNumber, entriesOf, plain, textOf, toBoolean, toNumber, whole } from './values.js';

type Operator = (left: unknown, right: unknown) => unknown;

/** Whether the operand makes a sum one of doubles. */
function isFloating(value: unknown): boolean {
  if (typeof value === 'number') return !Number.isInteger(value);
  return value instanceof Double || (typeof value === 'string' && /[.eE]/.test(value));
}

function arithmetic(
  onNumbers: (a: number, b: number) => number,
  onLongs: (a: bigint, b: bigint) => bigint,
): Operator {
  return (left, right) => {
    if (isNothing(left) && isNothing(right)) return 0;
    const [a, b] = [toNumber(left), toNumber(right)];
    const result = onNumbers(Number(a), Number(b));
    if (isFloating(left) || isFloating(right) || isFloating(a) || isFloating(b)) return new Double(result);
    const isExact = typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(result);
    return isExact ? result + 0 : whole(onLongs(BigInt(a), BigInt(b)));
  };
}

function order<T>(a: T, b: T): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return a >= b ? 0 : Number.NaN;
}

/** NaN when the two have no order. Java would throw there, so that `?page=x` failed a page. */
export function compare(first: unknown, second: unknown): number {
  const [left, right] = [plain(first), plain(second)];
  if (isNothing(left) || isNothing(right)) return isNothing(left) && isNothing(right) ? 0 : Number.NaN;
  if (isNumeric(left) || isNumeric(right))
    return order(asNumber(left) ?? Number.NaN, asNumber(right) ?? Number.NaN);
  if (typeof left === 'string' || typeof right === 'string') return order(textOf(left), textOf(right));
  if (ownMethod(left, 'compareTo')) return Number(invoke(left, 'compareTo', [right]));
  const isOrdered = left instanceof Date || typeof left === 'boolean';
  return isOrdered ? order(Number(left), Number(right)) : left === right ? 0 : Number.NaN;
}

export function equals(first: unknown, second: unknown): boolean {
  if (first === second) return true;
  const [left, right] = [plain(first), plain(second)];
  if (isNothing(left) || isNothing(right)) return isNothing(left) && isNothing(right);
  const types = [typeof left, typeof right];
  if (types.includes('boolean'))
    return types.includes('string') ? toBoolean(left) === toBoolean(right) : left === right;
  if (Array.isArray(left) && Array.isArray(right))
    return left.length === right.length && left.every((item, index) => equals(item, right[index]));
  if (typeof right === 'object' && ownMethod(left, 'equals')) return invoke(left, 'equals', [right]) === true;
  return compare(left, right) === 0;
}

export function isEmpty(given: unknown): boolean {
  const value = plain(given);
  if (typeof value === 'string' || Array.isArray(value)) return value.length === 0;
  if (value instanceof Set || value instanceof Map) return value.size === 0;
  return isNothing(value) || entriesOf(value)?.length === 0;
}

export const UNARY: Readonly<Record<string, (operand: unknown) => unknown>> = {
  '!': (operand) => !toBoolean(operand),
  empty: isEmpty,
  '-': (operand) => {
    const number = toNumber(operand);
    if (isFloating(operand)) return new Double(-Number(number));
    return typeof number === 'bigint' ? -number : 0 - number;
  },
};

export const BINARY: Readonly<Record<string, Operator>> = {
  ';': (_, right) => right,
  '==': equals,
  '!=': (left, right) => !equals(left, right),
  '<': (left, right) => compare(left, right) < 0,
  '<=': (left, right) => compare(left, right) <= 0,
  '>': (left, right) => compare(left, right) > 0,
  '>=': (left, right) => compare(left, right) >= 0,
  '+': arithmetic(
    (a, b) => a + b,
    (a, b) => a + b,
  ),
  '-': arithmetic(
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  '*': arithmetic(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  '/': (left, right) =>
    isNothing(left) && isNothing(right) ? 0 : new Double(Number(toNumber(left)) / Number(toNumber(right))),
  '%': arithmetic(
    (a, b) => a % b,
    (a, b) => {
      if (b === 0n) throw new ExpressionError('A whole number cannot be divided by zero.');
      return a % b;
    },
  ),
};
