import type { Place, TextNode } from '../syntax/syntax-tree.js';
import { notAbove, textMark } from './lines.js';

const CLOSE = ' %>';
/** Eta drops the white space after this. */
const TRIMMING_CLOSE = ' _%>';

/** A stretch of a template that is being written, with marks for its lines. */
export class EtaText {
  readonly #pieces: string[] = [];
  /** The last tag's close, while only trimmed white space has followed it. */
  #closeAt: number | undefined;
  /** The last piece, if it is text. */
  #textAt: number | undefined;

  /** @param isBody It stands in a function within a tag, so it starts by closing that tag. */
  constructor(
    private readonly trimsWhitespace: boolean,
    isBody = false,
  ) {
    if (isBody) this.#close();
  }

  get length(): number {
    return this.#pieces.length;
  }

  /** @param opening `<%`, `<%=` or `<%~` */
  tag(place: Place, opening: string, code: string): void {
    this.#pieces.push(textMark(place), code === '' ? opening : `${opening} ${notAbove(place, code)}`);
    this.#close();
  }

  /** Puts a tag of code before what was written since `length` was read. */
  insert(length: number, place: Place, code: string): void {
    const later = this.#pieces.splice(length);
    this.tag(place, '<%', code);
    if (later.length === 0) return;
    this.#pieces.push(...later);
    this.#closeAt = later.at(-1) === CLOSE ? this.length - 1 : undefined;
  }

  text(node: TextNode): void {
    // A container splits text before each `<`, and trims the parts that are only white space.
    const space = this.trimsWhitespace ? /^[ \t\n\r\f]+(?=<|$)/.exec(node.text)?.[0] : undefined;
    // More white space after some that is printed shows nowhere, and is not worth an empty tag.
    const isSpaced =
      this.#closeAt === undefined && /\s$/.test(this.#pieces[this.#textAt ?? -1]?.slice(-1) ?? '');
    if (space !== undefined && !isSpaced) {
      if (this.#closeAt === undefined) this.tag(node, '<%', '');
      this.#pieces[this.#closeAt!] = TRIMMING_CLOSE;
    }
    let text = node.text.replaceAll('<%', "<%~ '<%' %>");
    if (this.#textAt !== undefined) {
      // Between the two stood something that left no trace, such as a directive.
      const before = this.#pieces[this.#textAt]!;
      if (text.startsWith('\n')) this.#pieces[this.#textAt] = before.replace(/\n[ \t]+$/, '\n');
      if (text.startsWith('%') && before.endsWith('<')) text = `<%~ '%' %>${text.slice(1)}`;
    }
    this.#textAt = this.#pieces.push(textMark(node), text) - 1;
    if (space !== node.text) this.#closeAt = undefined;
  }

  toString(): string {
    return this.#pieces.join('');
  }

  #close(): void {
    this.#closeAt = this.#pieces.push(CLOSE) - 1;
    this.#textAt = undefined;
  }
}
