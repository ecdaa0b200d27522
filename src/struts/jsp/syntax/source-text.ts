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
  readonly #lineStarts = [0];

  constructor(readonly text: string) {
    for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1))
      this.#lineStarts.push(at + 1);
  }

  get isDone(): boolean {
    return this.at >= this.text.length;
  }

  place(offset = this.at): Place {
    let [low, high] = [0, this.#lineStarts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#lineStarts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1 };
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
