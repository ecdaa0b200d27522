import { textOf } from '../expression/operators.js';
import { LocaleFormats } from '../formats/locale-formats.js';
import { isNumeric } from '../support/classes.js';
import { messageOf } from '../support/errors.js';

/** @param literal Applied to the pattern's own text, and never to an argument. */
export type MessageWriter = (
  args: readonly unknown[],
  formats: LocaleFormats,
  literal?: (text: string) => string,
) => string;

/** Told of what cannot work as its author meant. */
export type Complain = (problem: string) => void;

interface Nesting {
  readonly complain: Complain | undefined;
  readonly depth: number;
  /** What `#` writes in a branch of `plural`. */
  readonly count?: MessageWriter | undefined;
}

const ARGUMENT = /^\s*(\d+)\s*(?:,\s*(number|date|time|choice|plural|selectordinal|select)\s*(?:,(.*))?)?$/is;
/** A default text may come from a request, so the work that its braces cause is bounded. */
const MOST_RESCANS = 16;
const PROBE = new LocaleFormats('en-US', 'UTC');

function closingBrace(pattern: string, open: number): number {
  let depth = 0;
  let quoted = false;
  for (let at = open; at < pattern.length; at++) {
    const char = pattern[at];
    if (char === "'") quoted = !quoted;
    else if (!quoted && char === '{') depth++;
    else if (!quoted && char === '}' && --depth === 0) return at;
  }
  return -1;
}

function numberOf(value: unknown): number {
  return Number(isNumeric(value) ? value : textOf(value));
}

function compileChoice(style: string, index: number, nesting: Nesting): MessageWriter | undefined {
  const choices: { limit: number; exclusive: boolean; write: MessageWriter }[] = [];
  for (const source of style.match(/(?:'[^']*'|[^|])+/g) ?? []) {
    const [, bound = '', relation, rest = ''] = /^([^#<≤]+)([#<≤])(.*)$/s.exec(source) ?? [];
    const limit = Number(bound.replace('∞', 'Infinity'));
    if (relation === undefined || Number.isNaN(limit)) return undefined;
    // Java unquotes a choice, and reads it as a pattern again only if it holds a brace.
    const text = rest.replace(/''|'/g, (quotes) => (quotes === "''" ? "'" : ''));
    choices.push({
      limit,
      exclusive: relation === '<',
      write: text.includes('{') ? compile(text, nesting) : plain(text),
    });
  }
  if (choices.length === 0) return undefined;
  return (args, formats, literal) => {
    const value = numberOf(args[index]);
    const chosen = choices.findLast(({ limit, exclusive }) => (exclusive ? value > limit : value >= limit));
    return (chosen ?? choices[0]!).write(args, formats, literal);
  };
}

/** `one{…} other{…}`. Undefined without `other`, which is the only branch that every language has. */
function compileBranches(source: string, nesting: Nesting): Map<string, MessageWriter> | undefined {
  const branches = new Map<string, MessageWriter>();
  const selector = /\s*([^\s{}]+)\s*\{/y;
  while (selector.lastIndex < source.length) {
    const name = selector.exec(source)?.[1];
    const end = name === undefined ? -1 : closingBrace(source, selector.lastIndex - 1);
    if (end === -1) return undefined;
    branches.set(name!, compile(source.slice(selector.lastIndex, end), nesting));
    selector.lastIndex = end + 1;
  }
  return branches.has('other') ? branches : undefined;
}

function compileSelect(style: string, index: number, nesting: Nesting): MessageWriter | undefined {
  const branches = compileBranches(style.trim(), nesting);
  return (
    branches &&
    ((args, formats, literal) =>
      (branches.get(textOf(args[index])) ?? branches.get('other')!)(args, formats, literal))
  );
}

function compilePlural(
  style: string,
  index: number,
  type: Intl.PluralRuleType,
  nesting: Nesting,
): MessageWriter | undefined {
  const [, offset = 0, source = ''] = /^(?:offset: ?(\d+))?(.*)$/s.exec(style.trim())!;
  const countOf = (args: readonly unknown[]): number => numberOf(args[index]) - Number(offset);
  const count: MessageWriter = (args, formats) => formats.formatNumber(countOf(args));
  const branches = compileBranches(source, { ...nesting, count });
  if (branches === undefined) return undefined;
  if ([...branches.keys()].some((name) => !/^(?:zero|one|two|few|many|other|=-?[\d.]+)$/.test(name)))
    nesting.complain?.(
      'The branches of a plural are zero, one, two, few, many, other, or a number as in =0.',
    );
  return (args, formats, literal) => {
    const branch =
      branches.get(`=${numberOf(args[index])}`) ?? branches.get(formats.pluralOf(countOf(args), type));
    return (branch ?? branches.get('other')!)(args, formats, literal);
  };
}

function formatArgument(
  value: unknown,
  type: string | undefined,
  style: string,
  formats: LocaleFormats,
): string {
  if (type === 'date' || type === 'time') {
    const date = typeof value === 'number' ? new Date(value) : value;
    return date instanceof Date ? formats.formatDate(date, style, type) : textOf(value);
  }
  if (isNumeric(value)) return formats.formatNumber(value, style);
  return value instanceof Date ? formats.formatDate(value, 'short', 'both') : textOf(value);
}

function compileTyped(
  index: number,
  type: string | undefined,
  style: string,
  nesting: Nesting,
): MessageWriter | undefined {
  if (type === 'choice') return compileChoice(style, index, nesting);
  if (type === 'select') return compileSelect(style, index, nesting);
  if (type === 'plural') return compilePlural(style, index, 'cardinal', nesting);
  if (type === 'selectordinal') return compilePlural(style, index, 'ordinal', nesting);
  if (nesting.complain !== undefined && style !== '') {
    try {
      formatArgument(0, type, style, PROBE);
    } catch (error) {
      nesting.complain(messageOf(error));
    }
  }
  return (args, formats) => formatArgument(args[index], type, style, formats);
}

function compileArgument(source: string, nesting: Nesting): MessageWriter | undefined {
  const [, digits, kind, style = ''] = ARGUMENT.exec(source) ?? [];
  if (digits === undefined || nesting.depth > MOST_RESCANS) return undefined;
  const index = Number(digits);
  const write = compileTyped(index, kind?.toLowerCase(), style, { ...nesting, depth: nesting.depth + 1 });
  return (
    write &&
    ((args, formats, literal) => (index < args.length ? write(args, formats, literal) : `{${index}}`))
  );
}

function plain(text: string): MessageWriter {
  return (_args, _formats, literal) => literal?.(text) ?? text;
}

/** An apostrophe that is meant to quote stands right before what it quotes. */
function hasLoneApostrophe(pattern: string, at: number, quoted: boolean): boolean {
  return !quoted && !/[{}#]/.test(pattern[at + 1] ?? '');
}

function compile(pattern: string, nesting: Nesting): MessageWriter {
  const writers: MessageWriter[] = [];
  let text = '';
  let quoted = false;
  let rescans = 0;
  for (let at = 0; at < pattern.length; at++) {
    const char = pattern[at]!;
    if (char === "'") {
      if (pattern[at + 1] === "'") text += pattern[++at];
      else {
        if (hasLoneApostrophe(pattern, at, quoted))
          nesting.complain?.(
            "A lone apostrophe is not printed, and hides any {0} after it. Write it twice: ''.",
          );
        quoted = !quoted;
      }
      continue;
    }
    const opens = char === '{' && !quoted && nesting.depth + rescans < MOST_RESCANS;
    const end = opens ? closingBrace(pattern, at) : -1;
    const argument = end === -1 ? undefined : compileArgument(pattern.slice(at + 1, end), nesting);
    const writer = char === '#' && !quoted ? nesting.count : argument;
    if (writer !== undefined) {
      writers.push(plain(text), writer);
      [text, at] = ['', Math.max(at, end)];
      continue;
    }
    text += char;
    if (!opens) continue;
    // Inside a branch, one bad brace is enough: each retry would compile all that is nested again.
    rescans += nesting.depth === 0 ? 1 : MOST_RESCANS;
    nesting.complain?.(
      "A brace starts no argument, and is printed as it is. Write one like {0}, {0,number} or {0,plural,one{…} other{…}}, or quote it: '{'.",
    );
  }
  writers.push(plain(text));
  return (args, formats, literal) =>
    writers.reduce((message, write) => message + write(args, formats, literal), '');
}

/** A pattern of Java's `MessageFormat`, with ICU's `plural` and `select`. Braces that Java would throw on stay as text. */
export function compileMessage(pattern: string): MessageWriter {
  return compile(pattern, { complain: undefined, depth: 0 });
}

export function checkMessage(pattern: string, complain: Complain): void {
  compile(pattern, { complain, depth: 0 });
}
