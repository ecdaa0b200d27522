import { asUtc, pad, wallClockOf, type WallClock } from './wall-clock.js';

type Piece = (clock: WallClock, date: Date) => string;

const DAY_MS = 86_400_000;

function offset(clock: WallClock, date: Date, separator: string): string {
  const minutes = Math.round((asUtc(clock).getTime() - date.getTime()) / 60_000);
  const size = Math.abs(minutes);
  return `${minutes < 0 ? '-' : '+'}${pad(Math.floor(size / 60))}${separator}${pad(size % 60)}`;
}

/** The Thursday of the date's ISO week, whose year and day decide the week's. */
function thursdayOf(clock: WallClock): WallClock {
  const date = asUtc(clock);
  return wallClockOf(new Date(date.getTime() + (4 - (date.getUTCDay() || 7)) * DAY_MS), 'UTC');
}

function dayOfYear(clock: WallClock): number {
  const { year, hour, minute, second, millisecond } = clock;
  const first = asUtc({ year, month: 1, day: 1, hour, minute, second, millisecond });
  return (asUtc(clock).getTime() - first.getTime()) / DAY_MS + 1;
}

const NUMBERS: Readonly<Record<string, (clock: WallClock) => number>> = {
  y: ({ year }) => year,
  Y: (clock) => thursdayOf(clock).year,
  M: ({ month }) => month,
  L: ({ month }) => month,
  w: (clock) => Math.ceil(dayOfYear(thursdayOf(clock)) / 7),
  D: dayOfYear,
  d: ({ day }) => day,
  F: ({ day }) => Math.ceil(day / 7),
  u: (clock) => asUtc(clock).getUTCDay() || 7,
  H: ({ hour }) => hour,
  k: ({ hour }) => hour || 24,
  K: ({ hour }) => hour % 12,
  h: ({ hour }) => hour % 12 || 12,
  m: ({ minute }) => minute,
  s: ({ second }) => second,
  S: ({ millisecond }) => millisecond,
};

function pieceFor(letters: string, locale: string, timeZone: string): Piece {
  const [letter, count] = [letters[0]!, letters.length];
  const width = count >= 4 ? 'long' : 'short';
  const named = (type: Intl.DateTimeFormatPartTypes, options: Intl.DateTimeFormatOptions): Piece => {
    const format = new Intl.DateTimeFormat(locale, { ...options, timeZone, calendar: 'gregory' });
    return (_, date) => format.formatToParts(date).find((part) => part.type === type)?.value ?? '';
  };
  if ((letter === 'M' || letter === 'L') && count >= 3) {
    // Beside a day, languages such as Russian inflect the month; Chinese then leaves only a digit.
    const inflected = named('month', { month: width, day: 'numeric' });
    const alone = new Intl.DateTimeFormat(locale, { month: width, timeZone, calendar: 'gregory' });
    return (clock, date) => {
      const name = letter === 'M' ? inflected(clock, date) : '';
      return /\p{L}/u.test(name) ? name : alone.format(date);
    };
  }
  if (letter === 'E') return named('weekday', { weekday: width });
  if (letter === 'G') return named('era', { era: width, year: 'numeric' });
  if (letter === 'a') return named('dayPeriod', { hour: 'numeric', hourCycle: 'h12' });
  if (letter === 'z') return named('timeZoneName', { timeZoneName: width });
  if (letter === 'Z') return (clock, date) => offset(clock, date, '');
  if (letter === 'X') {
    return (clock, date) => {
      const text = offset(clock, date, count >= 3 ? ':' : '');
      return /[1-9]/.test(text) ? text.slice(0, count === 1 ? 3 : undefined) : 'Z';
    };
  }
  const number = NUMBERS[letter];
  if (number === undefined) {
    throw new Error(
      `"${letter}" is not a date pattern letter. Put text in single quotes, as in yyyy-MM-dd'T'HH:mm.`,
    );
  }
  return (clock) => pad(letters.toLowerCase() === 'yy' ? number(clock) % 100 : number(clock), count);
}

/** A pattern of Java's `SimpleDateFormat`, such as `dd MMM yyyy`. */
export function compileDatePattern(
  pattern: string,
  locale: string,
  timeZone: string,
): (date: Date) => string {
  const pieces = [...pattern.matchAll(/''|'((?:[^']|'')*)'?|([a-zA-Z])\2*|[^a-zA-Z']+/g)].map(
    ([whole, quoted, letter]): Piece =>
      letter === undefined
        ? () => (quoted ?? whole).replaceAll("''", "'")
        : pieceFor(whole, locale, timeZone),
  );
  return (date) => {
    const clock = wallClockOf(date, timeZone);
    return pieces.map((piece) => piece(clock, date)).join('');
  };
}
