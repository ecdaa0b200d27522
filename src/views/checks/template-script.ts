import { parse, type Comment, type Program } from 'acorn';
import { lineCounter, valueCode } from '../eta/eta-code.js';
import { etaTokens } from '../eta/eta-internals.js';
import type { ViewFile } from '../view-engine.js';

const PLAIN_PATH = /^[\w$.]*$/;

/** A template's JavaScript without its text, which the parser would spend most of its time on. */
export interface TemplateScript {
  readonly program: Program;
  readonly comments: readonly Comment[];
  /** The text between the tags, each piece with its position in the program. */
  readonly texts: readonly (readonly [position: number, text: string])[];
  /** The template's line for a position in the program. */
  lineAt(position: number): number;
}

/** Undefined for JavaScript that is newer than the parser. The checks on the page still see it. */
export function parseScript(file: ViewFile): TemplateScript | undefined {
  const source = file.read();
  const lineInSource = lineCounter(source);
  const texts: [number, string][] = [];
  const tags: { readonly position: number; readonly line: number }[] = [];
  let script = '';
  for (const { kind, code, offset } of etaTokens(source, file.path, true)) {
    if (kind === 'text') texts.push([script.length, code]);
    else tags.push({ position: script.length, line: lineInSource(offset) });
    if (kind === 'code') script += `${code}\n`;
    else script += kind === 'text' || PLAIN_PATH.test(code) ? '0;' : `0,${valueCode(code)}\n;`;
  }
  const lineAt = (position: number): number => {
    const tag = tags.findLast((each) => each.position <= position)!;
    return tag.line + script.slice(tag.position, position).split(/\r\n?|\n/).length - 1;
  };
  const comments: Comment[] = [];
  try {
    const program = parse(script, {
      ecmaVersion: 'latest',
      allowAwaitOutsideFunction: true,
      allowReturnOutsideFunction: true,
      onComment: comments,
    });
    return { program, comments, texts, lineAt };
  } catch {
    return undefined;
  }
}
