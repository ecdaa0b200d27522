import type { FileText } from '../support/decode.js';

/** The languages whose letters are all in windows-1252. */
const WESTERN = new Set(
  'af br ca da de en es et eu fi fo fr ga gd gl id is it lb ms nb nl nn no oc pt sq sv sw tl fil'.split(' '),
);

/** The bytes of UTF-8's commonest characters, as windows-1252 shows them. */
const GARBLED_UTF8 = /\xc3[\xa0-\xbf\u0178\u2013\u0153\u201e\u2030]|\xc2[\xa0-\xbf]|\xe2\u20ac|\xef\xbf\xbd/;

/** Western words have few accents in a row, no control characters and no signs inside them. */
const NOT_WESTERN = /[^\0-\x7f]{4}|[\x80-\x9f]|\p{L}[\xa3\xa5\xa6\xac\xaf\xb1\xb3\xb6\xb9\xbc-\xbf]\p{L}/u;

/** A warning for a bundle file that may not have been read as its author wrote it. */
export function misreadingOf({ text, charset, doubt }: FileText, locale: string): string | undefined {
  if (doubt === 'invalid') return `Some of its bytes are not valid ${charset}. Save it as UTF-8.`;
  if (text.includes('\0')) return 'It holds NUL characters, so it is probably not UTF-8. Save it as UTF-8.';
  if (doubt === undefined) return undefined;
  const isPlausible =
    WESTERN.has(new Intl.Locale(locale).language) && !GARBLED_UTF8.test(text) && !NOT_WESTERN.test(text);
  return isPlausible
    ? undefined
    : 'It is not valid UTF-8, so it is read as Latin-1. Save it as UTF-8, or name its code page in the option i18n.encoding.';
}
