import { isNothing } from '../../../support/classes.js';
import { ExpressionError } from '../../../support/errors.js';
import { Markup, entriesOf, plain, textOf, toInteger } from './values.js';

export const FUNCTIONS_URI = 'jakarta.tags.functions';

const XML_ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  "'": '&#039;',
  '"': '&#034;',
};

export function escapeXml(text: string): string {
  return text.replace(/[&<>'"]/g, (char) => XML_ENTITIES[char]!);
}

/** As Java's `StringTokenizer`: each character of `delimiters` separates, and no token is empty. */
export function tokensOf(text: string, delimiters: string): string[] {
  const tokens = [''];
  for (const char of text) {
    if (delimiters.includes(char)) tokens.push('');
    else tokens[tokens.length - 1] += char;
  }
  return tokens.filter((token) => token !== '');
}

function length(given: unknown): number {
  const value = plain(given);
  if (typeof value === 'string' || Array.isArray(value)) return value.length;
  if (value instanceof Set || value instanceof Map) return value.size;
  const count = isNothing(value) ? 0 : entriesOf(value)?.length;
  if (count === undefined) throw new ExpressionError('fn:length takes a string or a collection.');
  return count;
}

const ofTexts =
  (work: (text: string, second: string, third: string) => unknown) =>
  (text: unknown, second: unknown, third: unknown): unknown =>
    work(textOf(text), textOf(second), textOf(third));

export const JSTL_FUNCTIONS: ReadonlyMap<string, (...args: unknown[]) => unknown> = new Map(
  Object.entries({
    contains: ofTexts((text, part) => text.includes(part)),
    containsIgnoreCase: ofTexts((text, part) => text.toUpperCase().includes(part.toUpperCase())),
    endsWith: ofTexts((text, part) => text.endsWith(part)),
    escapeXml: ofTexts((text) => new Markup(escapeXml(text))),
    indexOf: ofTexts((text, part) => text.indexOf(part)),
    join: (items: unknown, separator: unknown) =>
      Array.from((items ?? []) as Iterable<unknown>, (item) => textOf(item)).join(textOf(separator)),
    length,
    replace: ofTexts((text, part, other) => (part === '' ? text : text.replaceAll(part, () => other))),
    split: ofTexts((text, delimiters) => (text === '' ? [''] : tokensOf(text, delimiters))),
    startsWith: ofTexts((text, part) => text.startsWith(part)),
    substring: (text: unknown, begin: unknown, end: unknown) =>
      textOf(text).slice(Math.max(0, toInteger(begin)), toInteger(end) < 0 ? undefined : toInteger(end)),
    substringAfter: ofTexts((text, part) =>
      text.includes(part) ? text.slice(text.indexOf(part) + part.length) : '',
    ),
    substringBefore: ofTexts((text, part) => text.slice(0, Math.max(0, text.indexOf(part)))),
    toLowerCase: ofTexts((text) => text.toLowerCase()),
    toUpperCase: ofTexts((text) => text.toUpperCase()),
    trim: ofTexts((text) => text.trim()),
  }),
);
