import { ExpressionError } from '../support/errors.js';

export interface Token {
  readonly kind: 'number' | 'string' | 'name' | 'symbol' | 'end';
  readonly text: string;
  readonly at: number;
}

const TOKEN =
  /\s*(?:(0[xX][\da-fA-F]+[lL]?|\d+(?:\.\d+)?(?:[eE][+-]?\d+)?(?:[dDfFlL]|[bBhH]\b)?)|('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|([\p{ID_Start}_]\p{ID_Continue}*)|(==|!=|<<|>>>?|<=|>=|&&|\|\||\S)|$)/suy;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };

function unquote(literal: string): string {
  return literal
    .slice(1, -1)
    .replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (_, hex: string | undefined, char: string) =>
      hex === undefined ? (ESCAPES[char] ?? char) : String.fromCharCode(Number.parseInt(hex, 16)),
    );
}

/** A cursor over the tokens of one expression. */
export class Tokens {
  readonly #tokens: Token[] = [];
  #position = 0;

  constructor(readonly source: string) {
    TOKEN.lastIndex = 0;
    for (;;) {
      const [whole, number, string, name, symbol] = TOKEN.exec(source)!;
      const at = TOKEN.lastIndex - whole.trimStart().length;
      if (number !== undefined) this.#tokens.push({ kind: 'number', text: number, at });
      else if (string !== undefined) this.#tokens.push({ kind: 'string', text: unquote(string), at });
      else if (name !== undefined) this.#tokens.push({ kind: 'name', text: name, at });
      else if (symbol !== undefined) this.#tokens.push({ kind: 'symbol', text: symbol, at });
      else break;
    }
  }

  peek(ahead = 0): Token {
    return this.#tokens[this.#position + ahead] ?? { kind: 'end', text: '', at: this.source.length };
  }

  next(): Token {
    const token = this.peek();
    this.#position++;
    return token;
  }

  /** Whether the token is this symbol or word, and not a string that spells it. */
  is(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && token.kind !== 'string';
  }

  accept(text: string): boolean {
    if (!this.is(text)) return false;
    this.#position++;
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`);
  }

  name(): string {
    if (this.peek().kind !== 'name') throw this.unexpected('a name');
    return this.next().text;
  }

  unexpected(wanted: string): ExpressionError {
    if (this.is('='))
      return this.error('there is no assignment, except to a #variable; to compare, write ==');
    const { kind, text, at } = this.peek();
    return this.error(
      `expected ${wanted} but found ${kind === 'end' ? 'the end' : `"${text}"`} at column ${at + 1}`,
    );
  }

  error(problem: string): ExpressionError {
    return new ExpressionError(`In the expression "${this.source}": ${problem}.`);
  }
}
