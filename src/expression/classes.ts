import { classOf, isNothing, isNumeric, isObject, isPlainObject, lineage } from '../support/classes.js';

const isWhole = (value: unknown): boolean => Number.isInteger(value) || typeof value === 'bigint';

/** Java's names for built-in values. The first that fits a value is its class. */
const BUILT_IN: readonly (readonly [names: readonly string[], fits: (value: unknown) => boolean])[] = [
  [['String', 'CharSequence'], (value) => typeof value === 'string'],
  [['Boolean'], (value) => typeof value === 'boolean'],
  [['Integer', 'Long', 'Short', 'BigInteger'], isWhole],
  [['Double', 'Float', 'BigDecimal', 'Number'], isNumeric],
  [['Date', 'Timestamp'], (value) => value instanceof Date],
  [['ArrayList', 'List', 'Collection', 'Iterable'], Array.isArray],
  [['HashSet', 'Set', 'Collection', 'Iterable'], (value) => value instanceof Set],
  [['HashMap', 'LinkedHashMap', 'Map'], (value) => value instanceof Map || isPlainObject(value)],
  [['Exception', 'Throwable'], (value) => value instanceof Error],
];

/** `value instanceof com.shop.Order`. Classes have no packages here, so the last part of the name decides. */
export function isInstance(value: unknown, className: string): boolean {
  if (isNothing(value)) return false;
  const name = className.split(/[.$]/).at(-1)!;
  const type = isObject(value) ? classOf(value) : undefined;
  return (
    name === 'Object' ||
    (type !== undefined && lineage(type).some((level) => level.name === name)) ||
    BUILT_IN.some(([names, fits]) => names.includes(name) && fits(value))
  );
}

/** What `getClass()` gives: only names, since a class itself would lead on to its constructor. */
export function classNamed(value: unknown): { readonly name: string; readonly simpleName: string } {
  const builtIn = value instanceof Error ? undefined : BUILT_IN.find(([, fits]) => fits(value));
  const name = builtIn?.[0][0] ?? (isObject(value) ? classOf(value)?.name : undefined) ?? 'Object';
  return { name, simpleName: name };
}
