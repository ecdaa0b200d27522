import { ExpressionError } from '../support/errors.js';
import type { Registry } from './nodes.js';
import { compileExpression, type Expression } from './parser.js';
import type { ExpressionScope } from './value-stack-view.js';

/** Literal text, the number of a wildcard's capture, or an expression. */
export type TemplatePart = string | number | Expression;

export interface TemplateSyntax {
  /** Read `${}` and `%{}`, with these functions and constants. */
  readonly expressions?: Registry | undefined;
  /** Read `{0}` to `{9}`. */
  readonly captures?: boolean;
}

/** What fills a template. */
export interface TemplateSource {
  readonly valueStack: ExpressionScope;
  readonly captures: readonly string[];
}

/** @param from Just after the opening brace. */
export function closingBrace(text: string, from: number): number {
  const marks = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[{}]/gs;
  marks.lastIndex = from;
  let depth = 1;
  for (let mark = marks.exec(text); mark !== null; mark = marks.exec(text)) {
    if (mark[0] === '{') depth++;
    else if (mark[0] === '}' && --depth === 0) return mark.index;
  }
  throw new ExpressionError(`In "${text}": the expression at column ${from - 1} has no closing brace.`);
}

/** Splits the developer's text once, so that what fills it later is never scanned. */
export function parseTemplate(
  text: string,
  { expressions, captures = false }: TemplateSyntax,
): TemplatePart[] {
  const parts: TemplatePart[] = [];
  const openings = /[$%]\{|\{(\d)\}/g;
  let done = 0;
  for (let match = openings.exec(text); match !== null; match = openings.exec(text)) {
    let part: TemplatePart;
    if (match[1] !== undefined) {
      if (!captures) continue;
      part = Number(match[1]);
    } else {
      if (expressions === undefined) continue;
      const end = closingBrace(text, openings.lastIndex);
      const source = text.slice(openings.lastIndex, end);
      if (captures && /\{\d\}/.test(source)) {
        throw new ExpressionError(
          `In "${text}": a wildcard inside an expression would make request text code. ` +
            'Pass it to the action as a static parameter and read that property.',
        );
      }
      part = compileExpression(source, expressions);
      openings.lastIndex = end + 1;
    }
    if (match.index > done) parts.push(text.slice(done, match.index));
    parts.push(part);
    done = openings.lastIndex;
  }
  if (done < text.length) parts.push(text.slice(done));
  return parts;
}

export function isLiteral(parts: readonly TemplatePart[]): parts is readonly string[] {
  return parts.every((part) => typeof part === 'string');
}

export function valueOfPart(part: TemplatePart, source: TemplateSource): unknown {
  if (typeof part === 'string') return part;
  return typeof part === 'number' ? (source.captures[part] ?? '') : part(source.valueStack);
}

/** @param write Turns each substituted value into text, knowing the text before it. */
export function fillTemplate(
  parts: readonly TemplatePart[],
  source: TemplateSource,
  write: (value: unknown, before: string) => string,
): string {
  let text = '';
  for (const part of parts) text += typeof part === 'string' ? part : write(valueOfPart(part, source), text);
  return text;
}

/** For the names of classes and methods, where there are no expressions. */
export function fillCaptures(text: string, captures: readonly string[]): string {
  return text.replace(/\{(\d)\}/g, (_, digit: string) => captures[Number(digit)] ?? '');
}
