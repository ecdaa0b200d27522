import { textOf } from '../expression/operators.js';
import { isNumeric } from '../support/classes.js';
import type { LocaleFormats } from '../formats/locale-formats.js';

/** @param literal Applied to the pattern's own text, and never to an argument. */
export type MessageWriter = (
  args: readonly unknown[],
  formats: LocaleFormats,
  literal?: (text: string) => string,
) => string;

const ARGUMENT = /^\s*(\d+)\s*(?:,\s*(number|date|time|choice)\s*(?:,(.*))?)?$/is;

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

function compileChoice(style: string, index: number): MessageWriter | undefined {
  const choices: { limit: number; exclusive: boolean; write: MessageWriter }[] = [];
  for (const source of style.match(/(?:'[^']*'|[^|])+/g) ?? []) {
    const [, bound = '', relation, rest = ''] = /^\s*([^#<≤]+?)\s*([#<≤])(.*)$/s.exec(source) ?? [];
    const limit = Number(bound.replace('∞', 'Infinity'));
    if (relation === undefined || Number.isNaN(limit)) return undefined;
    // Java unquotes a choice, and reads it as a pattern again only if it holds a brace.
    const text = rest.replace(/''|'/g, (quotes) => (quotes === "''" ? "'" : ''));
    choices.push({
      limit,
      exclusive: relation === '<',
      write: text.includes('{') ? compileMessage(text) : plain(text),
    });
  }
  if (choices.length === 0) return undefined;
  return (args, formats, literal) => {
    const value = Number(isNumeric(args[index]) ? args[index] : textOf(args[index]));
    const chosen = choices.findLast(({ limit, exclusive }) => (exclusive ? value > limit : value >= limit));
    return (chosen ?? choices[0]!).write(args, formats, literal);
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

function compileArgument(source: string): MessageWriter | undefined {
  const [, digits, kind, style = ''] = ARGUMENT.exec(source) ?? [];
  if (digits === undefined) return undefined;
  const [index, type] = [Number(digits), kind?.toLowerCase()];
  const write: MessageWriter | undefined =
    type === 'choice'
      ? compileChoice(style, index)
      : (args, formats) => formatArgument(args[index], type, style, formats);
  return (
    write &&
    ((args, formats, literal) => (index < args.length ? write(args, formats, literal) : `{${index}}`))
  );
}

function plain(text: string): MessageWriter {
  return (_args, _formats, literal) => literal?.(text) ?? text;
}

/** A pattern of Java's `MessageFormat`. Braces that Java would throw on stay as text. */
export function compileMessage(pattern: string): MessageWriter {
  const writers: MessageWriter[] = [];
  let text = '';
  let quoted = false;
  for (let at = 0; at < pattern.length; at++) {
    const char = pattern[at]!;
    if (char === "'") {
      if (pattern[at + 1] === "'") text += pattern[++at];
      else quoted = !quoted;
      continue;
    }
    const end = char === '{' && !quoted ? closingBrace(pattern, at) : -1;
    const argument = end === -1 ? undefined : compileArgument(pattern.slice(at + 1, end));
    if (argument === undefined) {
      text += char;
    } else {
      writers.push(plain(text), argument);
      [text, at] = ['', end];
    }
  }
  writers.push(plain(text));
  return (args, formats, literal) =>
    writers.reduce((message, write) => message + write(args, formats, literal), '');
}
