import { ConversionError } from './conversion-error.js';
import { DateGrammar } from './date-grammar.js';
import { normalizeTyped } from './typed-text.js';
import {
  asUtc,
  exists,
  instantOf,
  isoDate,
  isoTime,
  pad,
  wallClockOf,
  type WallClock,
} from './wall-clock.js';

const ISO =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:[T ](\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?(?:(Z)|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?)?$/i;
export const FROM_DATE_BOX = /^\d{4}-\d\d-\d\d$/;
const FROM_MONTH_BOX = /^\d{4}-\d\d$/;
const FROM_WEEK_BOX = /^(\d{4})-W(\d\d)$/;
const DAY = 86_400_000;
const LONGEST = 80;

function dayOf(text: string): WallClock {
  const pair = (at: number): number => (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;
  return {
    year: pair(0) * 100 + pair(2),
    month: pair(5),
    day: pair(8),
    hour: 0,
    minute: 0,
    second: 0,
    millisecond: 0,
  };
}

/** An ISO week belongs to the year of its Thursday, and 4 January is always in the first. */
function mondayOf(year: string, week: number): WallClock {
  const fourth = asUtc(dayOf(`${year}-01-04`));
  const monday = fourth.getTime() + (7 * (week - 1) - ((fourth.getUTCDay() + 6) % 7)) * DAY;
  if (new Date(monday + 3 * DAY).getUTCFullYear() !== Number(year))
    throw new ConversionError('There is no such week.');
  return wallClockOf(new Date(monday), 'UTC');
}

/** Dates as people of one locale type them, in one time zone. */
export class DateText {
  #learnt: DateGrammar | undefined;

  constructor(
    private readonly locale: string,
    private readonly timeZone: string,
  ) {}

  // ISO dates, which date boxes send, never pay for learning the locale.
  get #grammar(): DateGrammar {
    return (this.#learnt ??= new DateGrammar(this.locale));
  }

  read(typed: string): Date {
    if (FROM_DATE_BOX.test(typed)) return this.#instant(dayOf(typed));
    if (FROM_MONTH_BOX.test(typed)) return this.#instant(dayOf(`${typed}-01`));
    const week = FROM_WEEK_BOX.exec(typed);
    if (week !== null) return this.#instant(mondayOf(week[1]!, Number(week[2])));
    const text = normalizeTyped(typed);
    const iso = ISO.exec(text);
    if (iso !== null) return this.#fromIso(iso);
    const clock = text.length > LONGEST ? undefined : this.#grammar.match(text);
    if (clock !== undefined) return this.#instant(clock);
    const [, first, second] = /^(\d\d?)[./-] ?(\d\d?)[./-] ?(?:\d\d){1,2}$/.exec(text) ?? [];
    if (Number(first) <= 12 && Number(second) <= 12) {
      throw ConversionError.unclear('struts.messages.unclear.order');
    }
    throw new ConversionError('It is not a date.');
  }

  /** The locale's all-digit form with a full year, and the time unless it is the start of the day. */
  write(date: Date): string {
    if (Number.isNaN(date.getTime())) return '';
    const clock = wallClockOf(date, this.timeZone);
    if (!this.#grammar.keepsYear(clock.year) || !this.#gives(clock, date)) return this.writePortable(date);
    const day = this.#grammar.numericParts
      .map(({ type, value }) => {
        if (type === 'year') return String(clock.year);
        return type === 'month' || type === 'day' ? pad(clock[type]) : value;
      })
      .join('')
      .trim();
    return this.#startsDay(clock, date) ? day : `${day} ${isoTime(clock)}`;
  }

  /** ISO, for a URL or a hidden field. */
  writePortable(date: Date): string {
    if (Number.isNaN(date.getTime())) return '';
    const clock = wallClockOf(date, this.timeZone);
    if (!this.#gives(clock, date)) return date.toISOString();
    return this.#startsDay(clock, date) ? isoDate(clock) : `${isoDate(clock)}T${isoTime(clock)}`;
  }

  #gives(clock: WallClock, date: Date): boolean {
    return instantOf(clock, this.timeZone).getTime() === date.getTime();
  }

  #startsDay({ year, month, day }: WallClock, date: Date): boolean {
    return this.#gives({ year, month, day, hour: 0, minute: 0, second: 0, millisecond: 0 }, date);
  }

  #fromIso(match: RegExpExecArray): Date {
    const field = (index: number): number => Number(match[index] ?? 0);
    const clock: WallClock = {
      year: field(1),
      month: field(2),
      day: field(3),
      hour: field(4),
      minute: field(5),
      second: field(6),
      millisecond: match[7] === undefined ? 0 : Number(match[7].padEnd(3, '0').slice(0, 3)),
    };
    if ((match[8] ?? match[9]) === undefined || !exists(clock)) return this.#instant(clock);
    const offsetMinutes = (match[9] === '-' ? -1 : 1) * (field(10) * 60 + field(11));
    return new Date(asUtc(clock).getTime() - offsetMinutes * 60_000);
  }

  #instant(clock: WallClock): Date {
    if (!exists(clock)) throw new ConversionError('There is no such date.');
    const date = instantOf(clock, this.timeZone);
    if (this.timeZone !== 'UTC' && clock.hour + clock.minute > 0) {
      const shown = wallClockOf(date, this.timeZone);
      if (shown.hour !== clock.hour || shown.minute !== clock.minute) {
        throw ConversionError.unclear('struts.messages.unclear.time', this.timeZone);
      }
    }
    return date;
  }
}
