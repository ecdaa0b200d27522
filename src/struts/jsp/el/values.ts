import { SafeHtml, escapeHtml } from '../../../action/html.js';
import { Scope } from '../../../action/scope.js';
import { doubleText, isEntry } from '../../../expression/dialects.js';
import { LocaleFormats } from '../../../formats/locale-formats.js';
import { isNothing, isNumeric, isObject, isPlainObject } from '../../../support/classes.js';
import { ExpressionError } from '../../../support/errors.js';
import { isPromise } from '../../../support/maybe-promise.js';
import { remember } from '../../../support/memo.js';
import { quote } from '../../../support/text.js';
import { UnawaitedError } from '../../../support/unawaited-error.js';

/** A number that Java would hold as a `double`, and print as `3.0`. */
export class Double {
  constructor(readonly value: number) {}

  toString(): string {
    return doubleText(this.value);
  }
}

/** A string that is wholly or partly the page's own markup, which is not escaped when it is printed. */
export class Markup extends SafeHtml {
  /** @param text The string as JSP has it. @param markup The same with its data escaped. */
  constructor(
    readonly text: string,
    markup = text,
  ) {
    super(markup);
  }
}

/** How a page prints its expressions. */
export interface Printer {
  print(value: unknown): string;
}

/** An expression's value on its way to the page, or to a tag that unwraps it. */
export class Printable extends SafeHtml {
  constructor(
    readonly value: unknown,
    private readonly printer: Printer,
  ) {
    super('');
  }

  override toString(): string {
    return this.printer.print(this.value);
  }

  override toHTML(): string {
    return this.toString();
  }
}

/** The value as EL has it, which may be a `Double` or a `Markup`. */
export function exact(value: unknown): unknown {
  return value instanceof Printable ? value.value : value;
}

/** The value as the application's code has it. */
export function plain(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  if (value instanceof Printable) return plain(value.value);
  if (value instanceof Double) return value.value;
  if (value instanceof Markup) return value.text;
  return value instanceof SafeHtml ? value.toString() : value;
}

/** The page's own text. */
export function literal(text: string): string | Markup {
  return escapeHtml(text) === text ? text : new Markup(text);
}

/** An item of a map that is being iterated. */
class MapEntry {
  constructor(
    readonly key: unknown,
    readonly value: unknown,
  ) {}
}

/** The entries of what stands for a Java map. */
export function entriesOf(value: unknown): MapEntry[] | undefined {
  if (value instanceof Scope) return value.keys().map((key) => new MapEntry(key, value.get(key)));
  const entries =
    value instanceof Map ? [...value] : isPlainObject(value) ? Object.entries(value) : undefined;
  return entries?.map(([key, item]) => new MapEntry(key, item));
}

const englishFormats = new Map<string, LocaleFormats>();

function objectText(value: object, timeZone: string, above: readonly object[]): string {
  if (isPromise(value)) throw new UnawaitedError(value);
  if (value instanceof Date) {
    const formats = remember(englishFormats, timeZone, () => new LocaleFormats('en-US', timeZone));
    return formats.formatDate(value, 'EEE MMM dd HH:mm:ss zzz yyyy');
  }
  if (above.includes(value)) return '(this Collection)';
  const inner = (item: unknown): string =>
    isNothing(item) ? 'null' : textOf(item, timeZone, [...above, value]);
  if (value instanceof MapEntry || isEntry(value)) return `${inner(value.key)}=${inner(value.value)}`;
  if (Array.isArray(value) || value instanceof Set) return `[${Array.from(value, inner).join(', ')}]`;
  const hasOwnText = typeof value.toString === 'function' && value.toString !== Object.prototype.toString;
  if (hasOwnText) return String(value);
  // A row from a database may be a plain object, and printing it must not show its columns.
  const entries = Object.getPrototypeOf(value) === Object.prototype ? undefined : entriesOf(value);
  return entries === undefined ? '[object Object]' : `{${entries.map(inner).join(', ')}}`;
}

/** EL's coercion to a string, with what Java's `toString()` gives for lists, maps and dates. */
export function textOf(given: unknown, timeZone = 'UTC', above: readonly object[] = []): string {
  if (typeof given === 'string') return given;
  const value = exact(given);
  if (isNothing(value)) return '';
  if (value instanceof Markup) return value.text;
  return isObject(value) ? objectText(value, timeZone, above) : String(value);
}

export function markupOf(given: unknown, timeZone?: string): string {
  const value = exact(given);
  return value instanceof SafeHtml ? value.toString() : escapeHtml(textOf(value, timeZone));
}

/** Joins values as text, and remembers which parts are markup. */
export function concat(values: readonly unknown[], timeZone?: string): string | Markup {
  const text = values.map((value) => textOf(value, timeZone)).join('');
  if (!values.some((value) => exact(value) instanceof SafeHtml)) return text;
  return new Markup(text, values.map((value) => markupOf(value, timeZone)).join(''));
}

function cannotConvert(value: unknown, type: string): Error {
  if (isPromise(value)) return new UnawaitedError(value);
  return new ExpressionError(`${quote(textOf(value))} is not ${type}.`);
}

export function toBoolean(given: unknown): boolean {
  if (typeof given === 'boolean') return given;
  const value = plain(given);
  if (isNothing(value) || typeof value === 'boolean') return value ?? false;
  if (typeof value === 'string') return value.toLowerCase() === 'true';
  throw cannotConvert(value, 'true or false');
}

/** A whole number, as a bigint only if a number cannot hold it. */
export function whole(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** EL's coercion to a number, or undefined where Java would throw. */
export function asNumber(given: unknown): number | bigint | undefined {
  const value = plain(given);
  if (isNumeric(value)) return value;
  if (isNothing(value) || value === '') return 0;
  if (typeof value !== 'string') return undefined;
  if (/^[+-]?\d{1,40}$/.test(value)) return whole(BigInt(value));
  return /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/.test(value.trim()) ? Number(value) : undefined;
}

export function toNumber(value: unknown): number | bigint {
  const number = asNumber(value);
  if (number === undefined) throw cannotConvert(value, 'a number');
  return number;
}

export function toInteger(value: unknown): number {
  return Math.trunc(Number(toNumber(value)));
}
