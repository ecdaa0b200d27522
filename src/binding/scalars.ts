import type { ConversionContext, Converter } from '../action/converter.js';
import { ConversionError } from '../formats/conversion-error.js';
import type { LocaleFormats } from '../formats/locale-formats.js';
import { readMachineNumber } from '../formats/number-text.js';
import { normalizeTyped } from '../formats/typed-text.js';
import type { Texts } from '../request/parameters.js';
import { isNothing } from '../support/classes.js';
import { isPromise } from '../support/maybe-promise.js';

/** A value that is read from one piece of text. */
export interface Scalar {
  readonly kind: 'scalar';
  /** Undefined for empty text. Throws when the text does not convert. A converter may give a promise. */
  read(text: string, formats: LocaleFormats, machine: boolean): unknown;
  /** Only the user's converters have one. */
  readonly write?: ((value: unknown, context: ConversionContext) => string) | undefined;
  /** It is the user's code, so reading may be slow, or have effects. */
  readonly converter?: true;
  /** Of an enum: its values by name. */
  readonly members?: Readonly<Record<string, unknown>>;
}

const SHORT_WHOLE = /^\d{1,15}$/;
const WHOLE = /^[+-]?\d+$/;
/** Turning digits into a bigint takes more than linear time. */
const MOST_DIGITS = 1000;

/** A scalar for which padding means nothing, and blank text is no value. */
function trimmed(read: Scalar['read']): Scalar {
  return {
    kind: 'scalar',
    read(text, formats, machine) {
      const clean = normalizeTyped(text);
      return clean === '' ? undefined : read(clean, formats, machine);
    },
  };
}

function numberText(text: string, formats: LocaleFormats, machine: boolean): string {
  return machine ? readMachineNumber(text) : formats.numbers.read(text);
}

function wholeText(typed: string, formats: LocaleFormats, machine: boolean): string {
  const text = numberText(typed, formats, machine);
  if (WHOLE.test(text) && text.length <= MOST_DIGITS) return text;
  if (machine && /^[+-]?\d+(?:\.0+)?(?:e\+?\d+)?$/i.test(text) && Number.isSafeInteger(Number(text)))
    return String(Number(text));
  throw new ConversionError('It is not a whole number.');
}

function integer(least: number, most: number): Scalar {
  return trimmed((text, formats, machine) => {
    const value = Number(SHORT_WHOLE.test(text) ? text : wholeText(text, formats, machine));
    if (value < least || value > most) throw new ConversionError('It is out of range.');
    return value + 0;
  });
}

const BOOLEANS = new Map([
  ...['true', 'on', 'yes', '1'].map((word) => [word, true] as const),
  ...['false', 'off', 'no', '0'].map((word) => [word, false] as const),
]);

export const STRING: Scalar = { kind: 'scalar', read: (text) => text };
export const INT = integer(-(2 ** 31), 2 ** 31 - 1);
export const LONG = integer(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
export const BIGINT = trimmed((text, formats, machine) => BigInt(wholeText(text, formats, machine)));
export const DATE = trimmed((text, formats) => formats.dates.read(text));

export const NUMBER = trimmed((text, formats, machine) => {
  const digits = numberText(text, formats, machine);
  const value = Number(digits);
  const rounded = Math.abs(value) > Number.MAX_SAFE_INTEGER && WHOLE.test(digits);
  if (
    !Number.isFinite(value) ||
    (rounded && BigInt(value) !== BigInt(digits) && !isShortest(digits, value))
  ) {
    throw new ConversionError('It is too large to keep exactly.');
  }
  return value + 0;
});

/** `1000000000000000000000000` is not exactly a double, but it is how that double is written. */
function isShortest(digits: string, value: number): boolean {
  return digits.replace(/^[+-]?0*|0+$/g, '') === value.toExponential().replace(/[-.]|e.*/g, '');
}

export const BOOLEAN = trimmed((text) => {
  const value = BOOLEANS.get(text) ?? BOOLEANS.get(text.toLowerCase());
  if (value === undefined) throw new ConversionError('It is neither true nor false.');
  return value;
});

/** By value or by name, in any letter case. An exact spelling wins where two differ only in case. */
export function enumScalar(members: Readonly<Record<string, unknown>>, mapsBack = true): Scalar {
  // A numeric enum also maps each number back to its name.
  const entries = Object.entries(members).filter(
    ([name, value]) => !mapsBack || typeof value !== 'string' || members[value] !== Number(name),
  );
  const spellings = [...entries, ...entries.map(([, value]) => [String(value), value] as const)];
  const exact = new Map(spellings.map(([text, value]) => [normalizeTyped(text), value]));
  const folded = new Map([...exact].map(([text, value]) => [text.toLowerCase(), value]));
  const scalar = trimmed((text) => {
    const value = exact.get(text) ?? folded.get(text.toLowerCase());
    if (value === undefined) throw new ConversionError('It is none of the choices.');
    return value;
  });
  return { ...scalar, members };
}

/** A number box and JSON write numbers in the English way, whatever the visitor's locale. */
export function machineContext({ timeZone }: ConversionContext): ConversionContext {
  return { locale: 'en-US', timeZone };
}

/** A look-up that finds nothing must not clear the property, as if the user had chosen nothing. */
function found(value: unknown): unknown {
  if (isNothing(value)) throw new ConversionError('Nothing has that key.');
  return value;
}

function writerOf(converter: Converter): Scalar['write'] {
  if (converter.toText === undefined) return undefined;
  return (value, context) => {
    const text = converter.toText!(value, context);
    if (!isPromise<unknown>(text)) return text;
    text.then(undefined, () => undefined);
    throw new TypeError(
      "A converter's toText() gave a promise. Only fromText() may be async: give the text itself.",
    );
  };
}

export function converterScalar(converter: Converter): Scalar {
  return {
    kind: 'scalar',
    read(text, formats, machine) {
      if (text.trim() === '') return undefined;
      const value = converter.fromText(text, machine ? machineContext(formats) : formats);
      return isPromise(value) ? Promise.resolve(value).then(found) : (value ?? undefined);
    },
    write: writerOf(converter),
    converter: true,
  };
}

/** The one value that several pieces of text stand for. */
export function readScalar(scalar: Scalar, texts: Texts, formats: LocaleFormats, machine: boolean): unknown {
  if (typeof texts === 'string') return scalar.read(texts, formats, machine);
  if (texts.length === 1) return scalar.read(texts[0]!, formats, machine);
  if (texts.length === 0) return undefined;
  if (scalar === STRING) return texts.join(', ');
  if (scalar === BOOLEAN) {
    // A hidden false beside a ticked box, in either order.
    const values = texts.map((text) => scalar.read(text, formats, machine));
    return values.includes(true) || (values.includes(false) ? false : undefined);
  }
  if (new Set(texts.map((text) => text.trim())).size > 1)
    throw ConversionError.unclear('struts.messages.unclear.values');
  return scalar.read(texts[0]!, formats, machine);
}
