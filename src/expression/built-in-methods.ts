import { Scope } from '../action/scope.js';
import { isNumeric, type Bag } from '../support/classes.js';
import { javaRegex, javaSearchRegex } from '../support/java-regex.js';
import { compare, equals, itemsOf, textOf } from './operators.js';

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

/** Java's own sum, since pages make names and ids of it. */
function hashCode(value: unknown): number {
  if (Number.isInteger(value) && (value as number) === ((value as number) | 0)) return value as number;
  const text = textOf(value);
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  return hash;
}

/** As in Java: the separator is a pattern, and empty parts at the end are dropped unless there is a limit. */
export function splitAtPattern(text: string, pattern: string, limit = 0): string[] {
  const parts: string[] = [];
  let from = 0;
  for (const { 0: found, index } of text.matchAll(javaSearchRegex(pattern))) {
    if (parts.length + 1 === limit) break;
    if (index + found.length > 0) parts.push(text.slice(from, index));
    from = index + found.length;
  }
  parts.push(text.slice(from));
  if (limit === 0) while (parts.length > 1 && parts.at(-1) === '') parts.pop();
  return parts;
}

/** JavaScript's separator is text, so only one with an escape or a class is read as Java's pattern. */
function split(text: string, separator: string, limit = 0): string[] {
  if (/\\.|^\[.+\]/s.test(separator)) return splitAtPattern(text, separator, limit);
  const all = text.split(separator);
  return limit > 0 && all.length > limit
    ? [...all.slice(0, limit - 1), all.slice(limit - 1).join(separator)]
    : all;
}

/** In Java's replacement `$1` is a group, and a backslash takes the next character as it is. */
function replacePattern(text: string, pattern: unknown, replacement: unknown, most: number): string {
  let [result, from, count] = ['', 0, 0];
  for (const { 0: found, index, groups } of text.matchAll(javaSearchRegex(textOf(pattern)))) {
    if (count++ === most) break;
    const fill = (mark: string, char?: string): string =>
      char ?? (mark === '$0' ? found : (groups?.[mark] ?? ''));
    result += text.slice(from, index) + textOf(replacement).replace(/\\(.)|\$\d/gs, fill);
    from = index + found.length;
  }
  return result + text.slice(from);
}

export const COMMON = methods<unknown>({
  equals,
  hashCode,
  compareTo: compare,
  toString: textOf,
});

const STRING = methods<string>({
  length: (text) => text.length,
  isEmpty: (text) => text === '',
  isBlank: (text) => text.trim() === '',
  'trim strip': (text) => text.trim(),
  stripLeading: (text) => text.trimStart(),
  stripTrailing: (text) => text.trimEnd(),
  toUpperCase: (text) => text.toUpperCase(),
  toLowerCase: (text) => text.toLowerCase(),
  charAt: (text, index) => text.charAt(Number(index)),
  substring: (text, from, to) => text.substring(Number(from), optionalNumber(to)),
  slice: (text, from, to) => text.slice(Number(from), optionalNumber(to)),
  indexOf: (text, part, from) => text.indexOf(textOf(part), optionalNumber(from)),
  lastIndexOf: (text, part, from) => text.lastIndexOf(textOf(part), optionalNumber(from)),
  'contains includes': (text, part) => text.includes(textOf(part)),
  startsWith: (text, part, from) => text.startsWith(textOf(part), optionalNumber(from)),
  endsWith: (text, part) => text.endsWith(textOf(part)),
  concat: (text, more) => text + textOf(more),
  equalsIgnoreCase: (text, other) => text.toLowerCase() === textOf(other).toLowerCase(),
  replace: (text, part, replacement) => text.replaceAll(textOf(part), () => textOf(replacement)),
  replaceAll: (text, pattern, replacement) => replacePattern(text, pattern, replacement, Infinity),
  replaceFirst: (text, pattern, replacement) => replacePattern(text, pattern, replacement, 1),
  matches: (text, pattern) => javaRegex(textOf(pattern)).test(text),
  split: (text, separator, limit) => split(text, textOf(separator), optionalNumber(limit)),
  compareToIgnoreCase: (text, other) => compare(text.toLowerCase(), textOf(other).toLowerCase()),
  toCharArray: (text) => [...text],
  // An enum's value is its name here.
  name: (text) => text,
});

const NUMBER = methods<number | bigint>({
  'intValue longValue shortValue': (value) => Math.trunc(Number(value)),
  'doubleValue floatValue': (value) => Number(value),
  toFixed: (value, digits) => Number(value).toFixed(optionalNumber(digits)),
});

const LIST = methods<readonly unknown[]>({
  size: (list) => list.length,
  isEmpty: (list) => list.length === 0,
  get: (list, index) => list[Number(index)],
  'contains includes': (list, item) => list.some((other) => equals(item, other)),
  containsAll: (list, items) => itemsOf(items).every((item) => list.some((other) => equals(item, other))),
  indexOf: (list, item) => list.findIndex((other) => equals(item, other)),
  lastIndexOf: (list, item) => list.findLastIndex((other) => equals(item, other)),
  getFirst: (list) => list[0],
  getLast: (list) => list.at(-1),
  // An iterator is the list itself, since reading must change nothing.
  'iterator toArray': (list) => list,
  hasNext: (list) => list.length > 0,
  next: (list) => list[0],
  'subList slice': (list, from, to) => list.slice(Number(from), optionalNumber(to)),
  join: (list, separator = ',') => list.map(textOf).join(textOf(separator)),
});

const SET = methods<ReadonlySet<unknown>>({
  size: (set) => set.size,
  isEmpty: (set) => set.size === 0,
  'contains has': (set, item) => set.has(item) || [...set].some((other) => equals(item, other)),
  'iterator toArray': (set) => [...set],
});

const MAP = methods<ReadonlyMap<unknown, unknown>>({
  size: (map) => map.size,
  isEmpty: (map) => map.size === 0,
  get: mapEntry,
  getOrDefault: (map, key, fallback) => mapEntry(map, key) ?? fallback,
  'containsKey has': (map, key) => map.has(key) || mapEntry(map, key) !== undefined,
  containsValue: (map, item) => [...map.values()].some((other) => equals(item, other)),
  'keySet keys': (map) => [...map.keys()],
  values: (map) => [...map.values()],
  entrySet: (map) => [...map].map(([key, value]) => ({ key, value })),
});

const entryOf = (record: Bag, key: unknown): unknown =>
  Object.hasOwn(record, textOf(key)) ? record[textOf(key)] : undefined;

/** A plain object may stand for a map, as `fieldErrors` does. Its own members win over these. */
export const RECORD = methods<Bag>({
  size: (record) => Object.keys(record).length,
  isEmpty: (record) => Object.keys(record).length === 0,
  get: entryOf,
  getOrDefault: (record, key, fallback) => entryOf(record, key) ?? fallback,
  containsKey: (record, key) => Object.hasOwn(record, textOf(key)),
  containsValue: (record, item) => Object.values(record).some((other) => equals(item, other)),
  'keySet keys': (record) => Object.keys(record),
  values: (record) => Object.values(record),
  entrySet: (record) => Object.entries(record).map(([key, value]) => ({ key, value })),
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
  entrySet: (scope) => scope.keys().map((key) => ({ key, value: scope.get(key) })),
  size: (scope) => scope.keys().length,
  isEmpty: (scope) => scope.keys().length === 0,
});

const BOOLEAN = methods<boolean>({ booleanValue: (value) => value });

const NONE = methods({});

/** The only methods that an expression may call on a built-in value; undefined for the user's objects. */
export function builtInMethods(target: unknown): Methods<unknown> | undefined {
  if (typeof target === 'string') return STRING;
  if (isNumeric(target)) return NUMBER;
  if (typeof target !== 'object') return typeof target === 'boolean' ? BOOLEAN : NONE;
  if (Array.isArray(target)) return LIST;
  if (target instanceof Map) return MAP;
  if (target instanceof Set) return SET;
  if (target instanceof Date) return DATE;
  if (target instanceof Scope) return SCOPE;
  return ArrayBuffer.isView(target) ? NONE : undefined;
}
