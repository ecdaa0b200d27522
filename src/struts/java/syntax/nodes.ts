import type { SyntaxNode } from '@lezer/common';

export const isComment = ({ name }: SyntaxNode): boolean => name.endsWith('Comment');

export function allChildren(node: SyntaxNode | null | undefined): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node?.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

/** Without comments and punctuation. */
export function partsOf(node: SyntaxNode | null | undefined): SyntaxNode[] {
  return allChildren(node).filter((child) => /^\w/.test(child.name) && !isComment(child));
}

/** A file's text, which its nodes point into. */
export class SourceText {
  readonly #lineStarts: readonly number[];

  constructor(readonly text: string) {
    this.#lineStarts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  }

  of(node: SyntaxNode | null | undefined): string {
    return node ? this.text.slice(node.from, node.to) : '';
  }

  /** A name with dots, without the white space and comments that may stand round them. */
  nameOf(node: SyntaxNode | null | undefined): string {
    return this.of(node).replace(/\/\*.*?\*\/|\/\/[^\n]*|\s+/gs, '');
  }

  /** With the indentation of its first line, so that its lines keep their places. */
  indented(node: SyntaxNode): string {
    const before = this.text.slice(this.#lineStarts[this.lineAt(node.from) - 1], node.from);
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
