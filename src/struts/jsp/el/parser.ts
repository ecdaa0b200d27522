import { elError, tokenize, type Token } from './tokens.js';

export type ElTree =
  | { readonly type: 'constant'; readonly value: boolean | null }
  | { readonly type: 'number' | 'string' | 'name'; readonly text: string }
  | { readonly type: 'unary'; readonly operator: string; readonly operand: ElTree }
  | { readonly type: 'binary'; readonly operator: string; readonly left: ElTree; readonly right: ElTree }
  | { readonly type: 'choice'; readonly test: ElTree; readonly yes: ElTree; readonly no: ElTree }
  | { readonly type: 'member'; readonly target: ElTree; readonly key: ElTree }
  | { readonly type: 'call'; readonly callee: ElTree; readonly args: readonly ElTree[] }
  | {
      readonly type: 'function';
      readonly prefix: string;
      readonly name: string;
      readonly args: readonly ElTree[];
    }
  | { readonly type: 'lambda'; readonly parameters: readonly string[]; readonly body: ElTree }
  /** A map's items are its keys and values in turn. */
  | { readonly type: 'list' | 'set' | 'map'; readonly items: readonly ElTree[] };

export interface ParsedEl {
  readonly tree: ElTree;
  /** The functions of tag libraries that it calls. */
  readonly functions: readonly { readonly prefix: string; readonly name: string }[];
}

/** From the loosest to the tightest. */
const LEVELS = [['||'], ['&&'], ['==', '!='], ['<', '>', '<=', '>='], ['+='], ['+', '-'], ['*', '/', '%']];
const CONSTANTS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);
const DEEPEST = 100;
const MOST_TOKENS = 4000;

/** The grammar of Jakarta Expression Language 5. */
class ElParser {
  readonly functions: { prefix: string; name: string }[] = [];
  readonly #tokens: Token[];
  #at = 0;
  #depth = 0;
  /** A `?` or a map's key waits for its colon, so `a:b(c)` may be no function. */
  #awaitsColon = false;

  constructor(private readonly source: string) {
    this.#tokens = tokenize(source);
    if (this.#tokens.length > MOST_TOKENS) throw elError(source, 'is too long');
  }

  whole(): ElTree {
    const tree = this.#sequence();
    if (this.#peek().kind !== 'end') throw this.#unexpected();
    return tree;
  }

  #sequence(): ElTree {
    let left = this.#expression();
    while (this.#accept(';')) left = { type: 'binary', operator: ';', left, right: this.#expression() };
    return left;
  }

  #expression(awaitsColon = false): ElTree {
    if (++this.#depth > DEEPEST) throw elError(this.source, 'is nested too deeply');
    const before = this.#awaitsColon;
    this.#awaitsColon = awaitsColon;
    const tree = this.#lambda() ?? this.#assignment();
    this.#awaitsColon = before;
    this.#depth--;
    return tree;
  }

  #lambda(): ElTree | undefined {
    const start = this.#at;
    const parameters: string[] = [];
    const isBracketed = this.#accept('(');
    while (this.#peek().kind === 'name') {
      parameters.push(this.#next().text);
      if (!isBracketed || !this.#accept(',')) break;
    }
    if ((isBracketed ? this.#accept(')') : parameters.length === 1) && this.#accept('->'))
      return { type: 'lambda', parameters, body: this.#expression(this.#awaitsColon) };
    this.#at = start;
    return undefined;
  }

  #assignment(): ElTree {
    const left = this.#choice();
    if (!this.#accept('=')) return left;
    if (left.type !== 'name' && left.type !== 'member')
      throw elError(this.source, 'assigns to something that is no name or property. To compare, write ==');
    return { type: 'binary', operator: '=', left, right: this.#expression(this.#awaitsColon) };
  }

  #choice(): ElTree {
    const test = this.#binary(0);
    if (!this.#accept('?')) return test;
    const yes = this.#expression(true);
    this.#expect(':');
    return { type: 'choice', test, yes, no: this.#expression(this.#awaitsColon) };
  }

  #binary(level: number): ElTree {
    const operators = LEVELS[level];
    if (operators === undefined) return this.#unary();
    let left = this.#binary(level + 1);
    while (operators.some((operator) => this.#is(operator)))
      left = { type: 'binary', operator: this.#next().text, left, right: this.#binary(level + 1) };
    return left;
  }

  #unary(): ElTree {
    const operators: string[] = [];
    while (this.#is('-') || this.#is('!') || this.#is('empty')) operators.push(this.#next().text);
    return operators.reduceRight<ElTree>(
      (operand, operator) => ({ type: 'unary', operator, operand }),
      this.#suffixed(),
    );
  }

  #suffixed(): ElTree {
    let tree = this.#primary();
    for (;;) {
      if (this.#accept('.')) {
        if (this.#peek().kind !== 'name') throw this.#unexpected();
        tree = { type: 'member', target: tree, key: { type: 'string', text: this.#next().text } };
      } else if (this.#accept('[')) {
        tree = { type: 'member', target: tree, key: this.#sequence() };
        this.#expect(']');
      } else if (this.#accept('(')) tree = { type: 'call', callee: tree, args: this.#items(')') };
      else return tree;
    }
  }

  #primary(): ElTree {
    if (this.#isAtFunction()) {
      const names = { prefix: this.#peek().text, name: this.#peek(2).text };
      this.#at += 4;
      this.functions.push(names);
      return { type: 'function', ...names, args: this.#items(')') };
    }
    const { kind, text } = this.#peek();
    if (kind !== 'symbol' && kind !== 'end') return { type: kind, text: this.#next().text };
    if (CONSTANTS.has(text)) return { type: 'constant', value: CONSTANTS.get(this.#next().text) ?? null };
    if (this.#accept('[')) return { type: 'list', items: this.#items(']') };
    if (this.#accept('{')) return this.#setOrMap();
    this.#expect('(');
    const tree = this.#sequence();
    this.#expect(')');
    return tree;
  }

  #isAtFunction(): boolean {
    const [prefix, name] = [this.#peek(), this.#peek(2)];
    if (prefix.kind !== 'name' || !this.#is(':', 1) || name.kind !== 'name' || !this.#is('(', 3))
      return false;
    if (!this.#awaitsColon) return true;
    if (name.start !== prefix.end + 1) return false;
    let depth = 0;
    for (const { kind, text } of this.#tokens.slice(this.#at + 3)) {
      if (kind !== 'symbol') continue;
      if ('([{'.includes(text)) depth++;
      else if (')]}'.includes(text) && depth-- === 0) break;
      else if (depth === 0 && (text === ':' || text === ',')) return text === ':';
    }
    return false;
  }

  #setOrMap(): ElTree {
    const items: ElTree[] = [];
    if (this.#accept('}')) return { type: 'set', items };
    let isMap: boolean | undefined;
    do {
      items.push(this.#expression(true));
      isMap ??= this.#is(':');
      if (isMap) {
        this.#expect(':');
        items.push(this.#expression());
      }
    } while (this.#accept(','));
    this.#expect('}');
    return { type: isMap ? 'map' : 'set', items };
  }

  #items(close: string): ElTree[] {
    const items: ElTree[] = [];
    if (this.#accept(close)) return items;
    do items.push(this.#expression());
    while (this.#accept(','));
    this.#expect(close);
    return items;
  }

  #peek(ahead = 0): Token {
    return this.#tokens[this.#at + ahead] ?? this.#tokens.at(-1)!;
  }

  #next(): Token {
    return this.#tokens[this.#at++]!;
  }

  #is(symbol: string, ahead = 0): boolean {
    const { kind, text } = this.#peek(ahead);
    return kind === 'symbol' && text === symbol;
  }

  #accept(symbol: string): boolean {
    const found = this.#is(symbol);
    if (found) this.#at++;
    return found;
  }

  #expect(symbol: string): void {
    if (!this.#accept(symbol)) throw this.#unexpected();
  }

  #unexpected(): Error {
    const { kind, start, end } = this.#peek();
    const problem = kind === 'end' ? 'ends too early' : `has ${this.source.slice(start, end)} out of place`;
    return elError(this.source, problem);
  }
}

/** @throws ExpressionError */
export function parseEl(source: string): ParsedEl {
  const parser = new ElParser(source);
  return { tree: parser.whole(), functions: parser.functions };
}
