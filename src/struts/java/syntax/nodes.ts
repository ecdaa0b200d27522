import type { SyntaxNode } from '@lezer/common';

export const isComment = ({ name }: Pick<SyntaxNode, 'name'>): boolean => name.endsWith('Comment');

export function allChildren(node: SyntaxNode | null | undefined): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node?.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

/** Without comments and punctuation. */
export function partsOf(node: SyntaxNode | null | undefined): SyntaxNode[] {
  return allChildren(node).filter((child) => /^\w/.test(child.name) && !isComment(child));
}

/** White space that no source has. The grammar takes the `>>` that ends two lists of type arguments for a shift. */
const GAP = '\u1680';
const TYPE_ARGUMENTS = /<(?:[\p{L}\p{N}\s_$.,?@[\]<>]|&(?!&)|\/\*[^*]*\*\/){1,2000}>/gu;
/** The grammar reserves these everywhere, and Java only in module-info.java. */
const MODULE_WORDS = /(?<![\w$\\])(?:to|with|uses|opens|exports|provides|requires|transitive)(?![\w$])/g;

/** A file's text, which its nodes point into. */
export class SourceText {
  readonly #text: string;
  readonly #lineStarts: readonly number[];

  constructor(written: string) {
    this.#text = written
      .replace(/\r\n?/g, '\n')
      .replace(/\cZ\s*$/, '')
      .replace(TYPE_ARGUMENTS, (text) => (text.includes('<', 1) ? text.replace(/>(?=>)/g, `>${GAP}`) : text));
    this.#lineStarts = [0, ...[...this.#text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  }

  /** Of the same length, and with nothing that the grammar would misread. */
  get forParser(): string {
    return this.#text.replace(MODULE_WORDS, (word) => `${word.slice(0, -1)}_`);
  }

  of(node: SyntaxNode | null | undefined): string {
    return node ? this.#text.slice(node.from, node.to).replaceAll(`>${GAP}`, '>') : '';
  }

  /** A name with dots, without the white space and comments that may stand round them. */
  nameOf(node: SyntaxNode | null | undefined): string {
    return this.of(node).replace(/\/\*.*?\*\/|\/\/[^\n]*|\s+/gs, '');
  }

  /** With the indentation of its first line, so that its lines keep their places. */
  indented(node: SyntaxNode): string {
    const before = this.#text.slice(this.#lineStarts[this.lineAt(node.from) - 1], node.from);
    return /^[ \t]*/.exec(before)![0] + this.of(node);
  }

  lineAt(offset: number): number {
    let [low, high] = [0, this.#lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.#lineStarts[middle]! <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }
}
