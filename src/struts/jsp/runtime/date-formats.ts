import type { LocaleFormats } from '../../../formats/locale-formats.js';
import { timeZoneOf } from '../../../formats/time-zones.js';
import { exists, instantOf } from '../../../formats/wall-clock.js';
import { escapeRegExp, quote } from '../../../support/text.js';
import { textOf } from '../el/values.js';

export type DateOptions = Readonly<Record<string, unknown>>;

const STYLES = ['short', 'medium', 'long', 'full'];

function styleOf(given: unknown): string {
  const style = textOf(given)
    .toLowerCase()
    .replace(/^(?:default)?$/, 'medium');
  if (STYLES.includes(style)) return style;
  throw new Error(`${quote(style)} is no style. Write default, ${STYLES.join(', ')}, or use pattern.`);
}

/** `<fmt:formatDate>` */
export function formatDate(date: Date, options: DateOptions, formats: LocaleFormats): string {
  const pattern = textOf(options.pattern);
  if (pattern !== '') return formats.formatDate(date, pattern);
  const type = textOf(options.type).toLowerCase() || 'date';
  const [dateStyle, timeStyle] = [styleOf(options.dateStyle), styleOf(options.timeStyle)];
  if (type === 'date' || type === 'time')
    return formats.formatDate(date, type === 'date' ? dateStyle : timeStyle, type);
  if (type !== 'both') throw new Error(`${quote(type)} is no type of date. Write date, time or both.`);
  // The date's style decides how the two are joined.
  const [both, time] = [
    formats.formatDate(date, dateStyle, 'both'),
    formats.formatDate(date, dateStyle, 'time'),
  ];
  const wanted = formats.formatDate(date, timeStyle, 'time');
  return both.includes(time)
    ? both.replace(time, () => wanted)
    : `${formats.formatDate(date, dateStyle)} ${wanted}`;
}

/** What each letter of a pattern matched. */
function fieldsOf(text: string, pattern: string): Map<string, string> | undefined {
  const pieces = [...pattern.matchAll(/''|'((?:[^']|'')*)'?|([a-zA-Z])\2*|[^a-zA-Z']+/g)];
  const source = pieces.map(({ 0: piece, 1: quoted, 2: letter }, index) => {
    if (letter === undefined) return escapeRegExp((quoted ?? piece).replaceAll("''", "'"));
    if ('zZX'.includes(letter)) return '((?:[A-Z]{1,5})?(?:[+-]\\d\\d:?\\d{0,2})?)';
    if ('Ea'.includes(letter) || (letter === 'M' && piece.length > 2)) return '([^\\s,]{1,20})';
    return pieces[index + 1]?.[2] === undefined ? '(\\d{1,4})' : `(\\d{${piece.length}})`;
  });
  const found = new RegExp(`^${source.join('')}`).exec(text);
  const letters = pieces.flatMap(([, , letter]) => letter ?? []);
  return found === null ? undefined : new Map(letters.map((letter, index) => [letter, found[index + 1]!]));
}

function monthOf(text: string, formats: LocaleFormats): number {
  if (/^\d+$/.test(text)) return Number(text);
  const names = (month: number): string[] =>
    ['MMM', 'MMMM'].map((pattern) =>
      formats.formatDate(new Date(Date.UTC(2001, month, 15)), pattern).toLowerCase(),
    );
  return Array.from({ length: 12 }).findIndex((_, month) => names(month).includes(text.toLowerCase())) + 1;
}

/** `<fmt:parseDate>` */
export function parseDate(text: string, options: DateOptions, formats: LocaleFormats): Date {
  const pattern = textOf(options.pattern);
  if (pattern === '') return formats.dates.read(text);
  const fields = fieldsOf(text, pattern);
  const field = (letters: string): string | undefined =>
    [...letters].map((letter) => fields?.get(letter)).find(Boolean);
  const number = (letters: string, fallback = 0): number => Number(field(letters) ?? fallback);
  const isAfternoon = /^(?:p|下午|午後)/i.test(field('a') ?? '');
  const century =
    field('y')?.length === 2 ? (number('y') + 2000 > new Date().getFullYear() + 20 ? 1900 : 2000) : 0;
  const clock = {
    year: number('y', 1970) + century,
    month: monthOf(field('M') ?? '1', formats),
    day: number('d', 1),
    hour: field('hK') === undefined ? number('H') : (number('hK') % 12) + (isAfternoon ? 12 : 0),
    minute: number('m'),
    second: number('s'),
    millisecond: number('S'),
  };
  if (fields === undefined || !exists(clock))
    throw new Error(`${quote(text)} is not a date like ${pattern}.`);
  const zone = field('zZX')?.replace(/^(?:UTC)?(?=[+-])/, 'GMT');
  return instantOf(clock, zone === undefined ? formats.timeZone : timeZoneOf(zone));
}
