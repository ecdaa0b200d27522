import { Scope } from '../action/scope.js';
import { isNumeric } from '../support/classes.js';
import { compare, equals, textOf } from './operators.js';

type Method<T> = (target: T, ...args: unknown[]) => unknown;
type Methods<T> = ReadonlyMap<string, Method<T>>;

/** Java's names and JavaScript's, for the methods that only read. */
function methods<T>(table: Record<string, Method<T>>): Methods<unknown> {
  const entries = Object.entries(table).flatMap(([names, method]) =>
    names.split(' ').map((name) => [name, method as Method<unknown>] as const),
  );
  return new Map(entries);
}

const optionalNumber = (value: unknown): number | undefined =>
  value === undefined ? undefined : Number(value);

/** `map[2]` finds the key `'2'` and the other way round, since request keys are text. */
export function mapEntry(map: ReadonlyMap<unknown, unknown>, key: unknown): unknown {
  if (map.has(key)) return map.get(key);
  if (typeof key === 'number') return map.get(String(key));
  return typeof key === 'string' && String(Number(key)) === key ? map.get(Number(key)) : undefined;
}

export const COMMON = methods<unknown>({
  equals,
  compareTo: compare,
  toString: textOf,
});

const STRING = methods<string>({
  length: (text) => text.length,
  isEmpty: (text) => text === '',
  isBlank: (text) => text.trim() === '',
  'trim strip': (text) => text.trim(),
  toUpperCase: (text) => text.toUpperCase(),
  toLowerCase: (text) => text.toLowerCase(),
  charAt: (text, index) => text.charAt(Number(index)),
  substring: (text, from, to) => text.substring(Number(from), optionalNumber(to)),
  slice: (text, from, to) => text.slice(Number(from), optionalNumber(to)),
  indexOf: (text, part, from) => text.indexOf(textOf(part), optionalNumber(from)),
  lastIndexOf: (text, part) => text.lastIndexOf(textOf(part)),
  'contains includes': (text, part) => text.includes(textOf(part)),
  startsWith: (text, part) => text.startsWith(textOf(part)),
  endsWith: (text, part) => text.endsWith(textOf(part)),
  concat: (text, more) => text + textOf(more),
  equalsIgnoreCase: (text, other) => text.toLowerCase() === textOf(other).toLowerCase(),
  replace: (text, part, replacement) => text.replaceAll(textOf(part), () => textOf(replacement)),
  split: (text, separator) => text.split(textOf(separator)),
});

const NUMBER = methods<number | bigint>({
  'intValue longValue': (value) => Math.trunc(Number(value)),
  doubleValue: (value) => Number(value),
  toFixed: (value, digits) => Number(value).toFixed(optionalNumber(digits)),
});

const LIST = methods<readonly unknown[]>({
  size: (list) => list.length,
  isEmpty: (list) => list.length === 0,
  get: (list, index) => list[Number(index)],
  'contains includes': (list, item) => list.some((other) => equals(item, other)),
  indexOf: (list, item) => list.findIndex((other) => equals(item, other)),
  'subList slice': (list, from, to) => list.slice(Number(from), optionalNumber(to)),
  join: (list, separator = ',') => list.map(textOf).join(textOf(separator)),
});

const SET = methods<ReadonlySet<unknown>>({
  size: (set) => set.size,
  isEmpty: (set) => set.size === 0,
  'contains has': (set, item) => [...set].some((other) => equals(item, other)),
});

const MAP = methods<ReadonlyMap<unknown, unknown>>({
  size: (map) => map.size,
  isEmpty: (map) => map.size === 0,
  get: mapEntry,
  'containsKey has': (map, key) => map.has(key) || mapEntry(map, key) !== undefined,
  containsValue: (map, item) => [...map.values()].some((other) => equals(item, other)),
  'keySet keys': (map) => [...map.keys()],
  values: (map) => [...map.values()],
  entrySet: (map) => [...map].map(([key, value]) => ({ key, value })),
});

const DATE = methods<Date>({
  getTime: (date) => date.getTime(),
  toISOString: textOf,
  before: (date, other) => compare(date, other) < 0,
  after: (date, other) => compare(date, other) > 0,
});

const SCOPE = methods<Scope>({
  get: (scope, key) => scope.get(textOf(key)),
  'containsKey has': (scope, key) => scope.has(textOf(key)),
  'keySet keys': (scope) => scope.keys(),
  size: (scope) => scope.keys().length,
  isEmpty: (scope) => scope.keys().length === 0,
});

const NONE = methods({});

/** The only methods that an expression may call on a built-in value; undefined for the user's objects. */
export function builtInMethods(target: unknown): Methods<unknown> | undefined {
  if (typeof target === 'string') return STRING;
  if (isNumeric(target)) return NUMBER;
  if (typeof target !== 'object') return NONE;
  if (Array.isArray(target)) return LIST;
  if (target instanceof Map) return MAP;
  if (target instanceof Set) return SET;
  if (target instanceof Date) return DATE;
  if (target instanceof Scope) return SCOPE;
  return ArrayBuffer.isView(target) ? NONE : undefined;
}
