import { ConversionError } from './conversion-error.js';
import { escapeRegExp } from '../support/text.js';
import { normalizeTyped } from './typed-text.js';
import type { WallClock } from './wall-clock.js';

const NUMERIC: Intl.DateTimeFormatOptions = { year: 'numeric', month: 'numeric', day: 'numeric' };
const STYLES: readonly Intl.DateTimeFormatOptions[] = [
  NUMERIC,
  { dateStyle: 'short' },
  { dateStyle: 'medium' },
  { dateStyle: 'long' },
];
const MONTHS = Array.from({ length: 12 }, (_, month) => Date.UTC(2020, month, 24));
const BUDDHIST_ERA = 543;

/** Two-digit years below this are 20xx. It is fixed, so that a text means the same every year. */
const CENTURY_PIVOT = 50;

const fold = (text: string): string => normalizeTyped(text).toLowerCase();
const withoutDots = (text: string): string => fold(text).replace(/[. ]/g, '');
const loosely = (word: string): string => withoutDots(word).split('').map(escapeRegExp).join('[. ]{0,2}');

/** The ways in which one locale writes a date, learnt from `Intl`. */
export class DateGrammar {
  /** The pieces of the all-digit form, for writing. */
  readonly numericParts: readonly Intl.DateTimeFormatPart[];
  readonly #calendar: string;
  readonly #monthNames = new Map<string, number>();
  readonly #halvesOfDay = new Map([
    ['am', 0],
    ['pm', 12],
  ]);
  readonly #patterns: readonly RegExp[];

  constructor(private readonly locale: string) {
    this.#calendar = new Intl.DateTimeFormat(locale).resolvedOptions().calendar;
    const formats = STYLES.map((style) => this.#format(style));
    this.numericParts = formats[0]!.formatToParts(MONTHS[11]).filter((part) => part.type !== 'era');
    for (const format of [...formats, this.#format({ month: 'long' }), this.#format({ month: 'short' })]) {
      MONTHS.forEach((date, index) => {
        const name = format.formatToParts(date).find((part) => part.type === 'month')?.value ?? '';
        if (/\p{L}/u.test(name)) this.#monthNames.set(withoutDots(name), index + 1);
      });
    }
    const clock = this.#format({ hour: 'numeric', hourCycle: 'h12' });
    for (const hour of [0, 12]) {
      const name = clock
        .formatToParts(Date.UTC(2020, 0, 1, hour + 3))
        .find((part) => part.type === 'dayPeriod');
      if (name !== undefined) this.#halvesOfDay.set(withoutDots(name.value), hour);
    }
    const sources = formats.map((format) => this.#source(format.formatToParts(MONTHS[11])));
    this.#patterns = [...new Set(sources)].map((source) => new RegExp(source));
  }

  /** The fields as typed, which need not make a real date. */
  match(text: string): WallClock | undefined {
    const folded = text.toLowerCase().replace(/ +/g, ' ');
    for (const pattern of this.#patterns) {
      const found = pattern.exec(folded)?.groups;
      if (found === undefined) continue;
      const half = this.#halvesOfDay.get(withoutDots(found.before ?? found.after ?? ''));
      const hour = Number(found.hour ?? 0);
      if (half !== undefined && hour > 12) return undefined;
      return {
        year: this.#year(found.year!),
        month: this.#monthNames.get(withoutDots(found.month!)) ?? Number(found.month),
        day: Number(found.day),
        hour: half === undefined ? hour : (hour % 12) + half,
        minute: Number(found.minute ?? 0),
        second: Number(found.second ?? 0),
        millisecond: Number((found.fraction ?? '').padEnd(3, '0')),
      };
    }
    return undefined;
  }

  /** Whether this year, written in full, is read back as itself. */
  keepsYear(year: number): boolean {
    return this.#calendar === 'gregory' ? year >= 1000 && year <= 9999 : year >= 1700 && year < 2400;
  }

  #year(digits: string): number {
    const year = Number(digits);
    if (digits.length === 4 && (this.#calendar === 'gregory' || this.keepsYear(year))) return year;
    if (this.#calendar === 'gregory') return year + (year < CENTURY_PIVOT ? 2000 : 1900);
    if (this.#calendar === 'buddhist' && (digits.length === 2 || year >= 2400)) {
      return year + (digits.length === 2 ? 2500 : 0) - BUDDHIST_ERA;
    }
    throw ConversionError.unclear('struts.messages.unclear.calendar');
  }

  #format(options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
    return new Intl.DateTimeFormat(this.locale, {
      ...options,
      calendar: 'gregory',
      numberingSystem: 'latn',
      timeZone: 'UTC',
    });
  }

  #source(parts: readonly Intl.DateTimeFormatPart[]): string {
    const named = parts.some((part) => part.type === 'month' && /\p{L}/u.test(part.value));
    const lastField = parts.findLastIndex(
      ({ type }) => type === 'year' || type === 'month' || type === 'day',
    );
    const pieces = parts.map(({ type, value }, index) => {
      if (type === 'year') return '(?<year>\\d{4}|\\d{2})(?!\\d)';
      if (type === 'day') return '(?<day>\\d{1,2})(?!\\d)';
      if (type === 'month') {
        return named
          ? `(?<month>${[...this.#monthNames.keys()].map(loosely).join('|')})\\.?`
          : '(?<month>\\d{1,2})(?!\\d)';
      }
      // Between digits the separator is what tells this locale's order from another's.
      if (type === 'literal' && !named && index < lastField)
        return ` ?${escapeRegExp(fold(value)).replaceAll(' ', ' ?')} ?`;
      return `[., ]{0,2}(?:${loosely(value.replaceAll(',', ''))})?[., ]{0,2}`;
    });
    const half = `(?:${[...this.#halvesOfDay.keys()].map(loosely).join('|')})\\.?`;
    const clock = '(?<hour>\\d{1,2}):(?<minute>\\d{2})(?::(?<second>\\d{2})(?:\\.(?<fraction>\\d{1,3}))?)?';
    return `^${pieces.join('')}(?:[,،]? ?(?<before>${half})? ?${clock} ?(?<after>${half})?)?$`;
  }
}
