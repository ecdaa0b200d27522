import { dayOfYear, weekOfMonth, weekOfYear, weekRulesOf, type WeekRules } from './weeks.js';
import { zoneNamer } from './zone-names.js';
import { asUtc, pad, wallClockOf, type WallClock } from './wall-clock.js';

type Piece = (clock: WallClock, date: Date) => string;

function offset(clock: WallClock, date: Date, separator: string): string {
  const minutes = Math.round((asUtc(clock).getTime() - date.getTime()) / 60_000);
  const size = Math.abs(minutes);
  return `${minutes < 0 ? '-' : '+'}${pad(Math.floor(size / 60))}${separator}${pad(size % 60)}`;
}

const quarterOf = ({ month }: WallClock): number => Math.ceil(month / 3);

const NUMBERS: Readonly<Record<string, (clock: WallClock, weeks: WeekRules) => number>> = {
  y: ({ year }) => year,
  Y: (clock, weeks) => weekOfYear(clock, weeks).year,
  Q: quarterOf,
  q: quarterOf,
  M: ({ month }) => month,
  L: ({ month }) => month,
  w: (clock, weeks) => weekOfYear(clock, weeks).week,
  W: weekOfMonth,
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

/** @param isAlone The pattern has no other field. */
function pieceFor(letters: string, locale: string, timeZone: string, isAlone: boolean): Piece {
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
      const name = letter === 'M' && !isAlone ? inflected(clock, date) : '';
      return /\p{L}/u.test(name) ? name : alone.format(date);
    };
  }
  // Intl has no names for quarters.
  if (/^(?:Q{3,4}|q{3,4})$/.test(letters)) return (clock) => `Q${quarterOf(clock)}`;
  // One u is the day of the week, as in SimpleDateFormat. More are the year, as in DateTimeFormatter.
  if (letter === 'u' && count > 1) return pieceFor('y'.repeat(count), locale, timeZone, isAlone);
  if (letter === 'E') return named('weekday', { weekday: width, day: 'numeric', month: 'long' });
  if (letter === 'G') return named('era', { era: width, year: 'numeric' });
  if (letter === 'a') return named('dayPeriod', { hour: 'numeric', hourCycle: 'h12' });
  if (letter === 'z') {
    const nameAt = zoneNamer(locale, timeZone, width);
    return (_, date) => nameAt(date);
  }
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
  const weeks = weekRulesOf(locale);
  const isShortYear = letters.toLowerCase() === 'yy';
  return (clock) => pad(isShortYear ? number(clock, weeks) % 100 : number(clock, weeks), count);
}

/** A pattern of Java's `SimpleDateFormat`, such as `dd MMM yyyy`, with the quarters of `DateTimeFormatter`. */
export function compileDatePattern(
  pattern: string,
  locale: string,
  timeZone: string,
): (date: Date) => string {
  const tokens = [...pattern.matchAll(/''|'((?:[^']|'')*)'?|([a-zA-Z])\2*|[^a-zA-Z']+/g)];
  const isAlone = tokens.filter(([, , letter]) => letter !== undefined).length === 1;
  const pieces = tokens.map(([whole, quoted, letter]): Piece =>
    letter === undefined
      ? () => (quoted ?? whole).replaceAll("''", "'")
      : pieceFor(whole, locale, timeZone, isAlone),
  );
  return (date) => {
    const clock = wallClockOf(date, timeZone);
    return pieces.map((piece) => piece(clock, date)).join('');
  };
}
