import type { Place } from '../syntax/syntax-tree.js';

/**
 * A translation is put together from strings in any order, with marks that say on which line of the JSP
 * each piece stood. `alignLines` then turns the marks into the line breaks that are missing. A page
 * with a NUL is refused, so no mark can come from one.
 */
const MARK = /\0([ct])(\d+)\0/;

/** Stands in JavaScript, at a point where a line may break. */
export function codeMark({ line }: Place): string {
  return `\0c${line}\0`;
}

/** Stands in template text, where a line break would be printed: it goes into the tag before. */
export function textMark({ line }: Place): string {
  return `\0t${line}\0`;
}

/** Code that is written later than it stood, without the marks that would drag it back up. */
export function notAbove({ line }: Place, code: string): string {
  return code.replace(/\0c(\d+)\0/g, (mark, its: string) => (Number(its) < line ? '' : mark));
}

export function countLineBreaks(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

interface Piece {
  readonly inCode: boolean;
  line: number;
  readonly text: string;
  readonly breaks: number;
}

function piecesOf(marked: string): Piece[] {
  const parts = marked.split(MARK);
  const pieces: Piece[] = [];
  for (let at = 1; at < parts.length; at += 3) {
    const text = parts[at + 2]!;
    pieces.push({
      inCode: parts[at] === 'c',
      line: Number(parts[at + 1]),
      text,
      breaks: countLineBreaks(text),
    });
  }
  // A piece that was moved forward must not push down those that stood before it.
  for (let at = pieces.length - 2; at >= 0; at--) {
    const piece = pieces[at]!;
    piece.line = Math.min(piece.line, pieces[at + 1]!.line - piece.breaks);
  }
  return pieces;
}

/**
 * @param source The JSP, whose indentation the new lines take.
 * @param isLenient Blank lines may be printed where a directive took several, which reads better than an empty tag.
 */
export function alignLines(marked: string, source: string, isLenient: boolean): string {
  const lines = source.split('\n');
  const done: string[] = [];
  let line = 1;
  for (const piece of piecesOf(textMark({ line }) + marked + textMark({ line: lines.length }))) {
    if (piece.line > line) {
      const breaks = '\n'.repeat(piece.line - line);
      const indented = breaks + /^[ \t]*/.exec(lines[piece.line - 1] ?? '')![0];
      const before = done.pop() ?? '';
      const close = piece.inCode ? null : / (_?%>)$/.exec(before.slice(-4));
      if (piece.inCode) done.push(before.replace(/ $/, ''), indented);
      else if (close === null) done.push(before, isLenient ? breaks : `<%${breaks}%>`);
      else done.push(before.slice(0, -close[0].length), indented + close[1]!);
      line = piece.line;
    }
    if (piece.text !== '') done.push(piece.text);
    line += piece.breaks;
  }
  return done.join('');
}
