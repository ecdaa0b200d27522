import { takesUrl } from './url-safety.js';

/** An attribute of an `html` template that has values in it, and needs more than escaping. */
export interface GuardedAttribute {
  readonly element: string;
  /** The first and the last of the template's values that stand in it. */
  readonly first: number;
  readonly last: number;
  /** How many characters of it stand before the first value, and after the last. */
  readonly before: number;
  readonly after: number;
  readonly quoted: boolean;
  /** It takes a URL, and the template's own text leaves the scheme open. */
  readonly opensUrl: boolean;
}

const VALUE = '\0';
// oxlint-disable-next-line no-control-regex
const OPENING_TAG = /<([a-z\0][^\s/>]*)((?:"[^"]*"|'[^']*'|[^"'>])*)/gi;
const ATTRIBUTE = /([^\s=/"']+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))/dg;
const NOT_MARKUP = /(?<=<(script|style|textarea)\b[^>]*>)[^]*?(?=<\/\1|$)|<!--[^]*?-->/gi;

/** Looks only at the template's own text, so the answer holds for every call from that place. */
export function guardedAttributes(strings: readonly string[]): GuardedAttribute[] {
  const source = strings.map((text) => text.replaceAll(VALUE, ' ')).join(VALUE);
  const markup = source.replace(NOT_MARKUP, (text) => ' '.repeat(text.length));
  const found: GuardedAttribute[] = [];
  for (const tag of markup.matchAll(OPENING_TAG)) {
    const [, element = '', attributes = ''] = tag;
    for (const match of attributes.matchAll(ATTRIBUTE)) {
      const group = [2, 3, 4].find((index) => match[index] !== undefined)!;
      const pieces = match[group]!.split(VALUE);
      const quoted = group !== 4;
      const opensUrl = takesUrl(match[1]!) && !/[:/?#]/.test(pieces[0]!);
      if (pieces.length === 1 || (quoted && !opensUrl)) continue;
      const start = tag.index + 1 + element.length + match.indices![group]![0];
      const first = source.slice(0, start).split(VALUE).length - 1;
      const [before, after] = [pieces[0]!.length, pieces.at(-1)!.length];
      found.push({ element, first, last: first + pieces.length - 2, before, after, quoted, opensUrl });
    }
  }
  return found;
}
