import { lineFinder } from '../../line-finder.js';
import type { Place } from './syntax-tree.js';

/** A file that cannot be read as JSP. */
export class JspSyntaxError extends SyntaxError {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

/** Text with a reading position. */
export class SourceText {
  at = 0;
  readonly #lineAt: (offset: number) => number;

  constructor(readonly text: string) {
    this.#lineAt = lineFinder(text);
  }

  get isDone(): boolean {
    return this.at >= this.text.length;
  }

  place(offset = this.at): Place {
    return { line: this.#lineAt(offset) };
  }

  error(message: string, offset = this.at): JspSyntaxError {
    return new JspSyntaxError(this.place(offset).line, message);
  }

  accept(text: string): boolean {
    const found = this.text.startsWith(text, this.at);
    if (found) this.at += text.length;
    return found;
  }

  /** @param pattern Sticky. */
  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found !== null) this.at += found[0].length;
    return found;
  }

  /** The text up to `close`, which is passed too. */
  until(close: string, opened: string, start: number): string {
    const end = this.text.indexOf(close, this.at);
    if (end === -1) throw this.error(`${opened} is never closed. Add ${close}.`, start);
    const text = this.text.slice(this.at, end);
    this.at = end + close.length;
    return text;
  }
}
