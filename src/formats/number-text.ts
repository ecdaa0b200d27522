import { ConversionError } from './conversion-error.js';
import { escapeRegExp } from '../support/text.js';
import { normalizeTyped } from './typed-text.js';

const DIGITS_ONLY = /^-?\d+$/;
const WITH_POINT = /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)$/;
const WITH_EXPONENT = /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** The shortest decimal that gives the number back, never with an exponent. */
export function plainDecimal(value: number | bigint): string {
  const text = String(value);
  const match = text.includes('e') ? /^(-?)(\d)\.?(\d*)e([+-]\d+)$/.exec(text) : null;
  if (match === null) return text;
  const [sign, digits, exponent] = [match[1]!, match[2]! + match[3]!, Number(match[4])];
  return exponent < 0
    ? `${sign}0.${'0'.repeat(-exponent - 1)}${digits}`
    : sign + digits.padEnd(exponent + 1, '0');
}

/** Reads what JSON and `<input type=number>` send, which is the same in every locale. */
export function readMachineNumber(text: string): string {
  const trimmed = text.trim();
  if (!WITH_EXPONENT.test(trimmed)) throw new ConversionError('It is not a number.');
  return trimmed;
}

/** Numbers as people of one locale type them. */
export class NumberText {
  readonly #decimal: string;
  readonly #group: string;
  readonly #own: RegExp;

  constructor(locale: string) {
    const parts = new Intl.NumberFormat(locale, { numberingSystem: 'latn' }).formatToParts(12_345_678.9);
    const symbol = (type: string): string => parts.find((part) => part.type === type)?.value ?? ',';
    this.#decimal = symbol('decimal');
    this.#group = normalizeTyped(symbol('group')) || ' ';
    const group = `[${escapeRegExp(this.#group)} ٬]`;
    const lakhs = parts.filter((part) => part.type === 'integer')[1]?.value.length === 2;
    const grouped = `[1-9]\\d{0,2}(?:${group}\\d{3})+${lakhs ? `|[1-9]\\d?(?:${group}\\d{2})+${group}\\d{3}` : ''}`;
    this.#own = new RegExp(`^([+-]?)(\\d*|${grouped})(?:[${escapeRegExp(this.#decimal)}٫](\\d*))?$`);
  }

  /** The number with a point and no grouping, as text so that a bigint loses nothing. */
  read(typed: string): string {
    if ((this.#decimal === '.' ? WITH_POINT : DIGITS_ONLY).test(typed)) return typed;
    const text = normalizeTyped(typed);
    const [, sign, whole = '', fraction = ''] = this.#own.exec(text) ?? [];
    if (whole + fraction !== '') {
      return `${sign}${whole.replace(/\D/g, '') || '0'}${fraction && `.${fraction}`}`;
    }
    // A point that cannot be this locale's grouping is what a number box sends.
    if (WITH_POINT.test(text)) return text;
    if (/^[+-]?\d*,\d+$/.test(text)) {
      throw ConversionError.unclear('struts.messages.unclear.comma', `1${this.#group}234${this.#decimal}5`);
    }
    throw new ConversionError('It is not a number.');
  }

  write(value: number | bigint): string {
    return plainDecimal(value).replace('.', this.#decimal);
  }

  /** For a URL or a hidden field. In German `1.234` would come back as 1234, and `1.2340` cannot. */
  writePortable(value: number | bigint): string {
    const text = plainDecimal(value);
    return this.#group === '.' && /^-?[1-9]\d{0,2}\.\d{3}$/.test(text) ? `${text}0` : text;
  }
}
