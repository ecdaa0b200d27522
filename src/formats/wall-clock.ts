import { CalendarDateTime, fromDate } from '@internationalized/date';

/** What a calendar and a clock on the wall show. The month counts from 1. */
export interface WallClock {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly millisecond: number;
}

const DAYS_TO_1970 = 719_468;

export const pad = (value: number, width = 2): string => String(value).padStart(width, '0');

/** By arithmetic, since Date.UTC is slow and reads the years 0 to 99 as 1900 to 1999. */
export function asUtc({ year, month, day, hour, minute, second, millisecond }: WallClock): Date {
  // Counted from March, so that a leap day is the last of its year.
  const years = month > 2 ? year : year - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  const dayOfYear = Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 1;
  const days = years * 365 + leapDays + dayOfYear - DAYS_TO_1970;
  return new Date((((days * 24 + hour) * 60 + minute) * 60 + second) * 1000 + millisecond);
}

export function wallClockOf(date: Date, timeZone: string): WallClock {
  if (timeZone !== 'UTC') return fromDate(date, timeZone);
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    millisecond: date.getUTCMilliseconds(),
  };
}

/** A time that the clocks skip moves forward, and one that they repeat is the first. */
export function instantOf(clock: WallClock, timeZone: string): Date {
  if (timeZone === 'UTC') return asUtc(clock);
  const { year, month, day, hour, minute, second, millisecond } = clock;
  return new CalendarDateTime(year, month, day, hour, minute, second, millisecond).toDate(timeZone);
}

export function exists({ year, month, day, hour, minute, second }: WallClock): boolean {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = month === 2 ? 28 + Number(leap) : 30 + ((month + Number(month > 7)) % 2);
  return (
    year >= 1 &&
    month >= 1 &&
    month <= 12 &&
    day >= 1 &&
    day <= days &&
    hour < 24 &&
    minute < 60 &&
    second < 60
  );
}

export function isoDate({ year, month, day }: WallClock): string {
  return `${pad(year, 4)}-${pad(month)}-${pad(day)}`;
}

/** As short as it can be without loss: `14:30`, `14:30:05` or `14:30:05.250`. */
export function isoTime({ hour, minute, second, millisecond }: WallClock): string {
  const seconds = second + millisecond > 0 ? `:${pad(second)}` : '';
  return `${pad(hour)}:${pad(minute)}${seconds}${millisecond > 0 ? `.${pad(millisecond, 3)}` : ''}`;
}
