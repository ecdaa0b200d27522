/** The little of Java that the idioms are made of. Anything else does not parse, and is reported. */
export type JavaExpression =
  | { readonly type: 'string'; readonly value: string }
  | { readonly type: 'number' | 'name'; readonly text: string }
  | { readonly type: 'field'; readonly target: JavaExpression; readonly name: string }
  | {
      readonly type: 'call';
      readonly target: JavaExpression;
      readonly name: string;
      readonly args: readonly JavaExpression[];
    }
  | {
      readonly type: 'binary';
      readonly operator: string;
      readonly left: JavaExpression;
      readonly right: JavaExpression;
    }
  | {
      readonly type: 'choice';
      readonly test: JavaExpression;
      readonly yes: JavaExpression;
      readonly no: JavaExpression;
    };

export type JavaStatement = { readonly start: number; readonly source: string } & (
  | { readonly type: 'comment'; readonly text: string }
  | {
      readonly type: 'declaration';
      readonly isText: boolean;
      readonly variables: readonly [string, JavaExpression][];
    }
  | { readonly type: 'expression'; readonly expression: JavaExpression }
  | { readonly type: 'return' | 'other' }
);

interface Token {
  readonly text: string;
  readonly start: number;
}

const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|[\p{ID_Continue}$]+|[=!]=|\+[+=]|\S/gu;
const NAME = /^[\p{ID_Start}_$]/u;
/** What follows these may or may not run, so it cannot be translated alone. */
const CONTROL = new Set(['{', '}', 'if', 'else', 'for', 'while', 'do', 'switch', 'case', 'try']);
const ESCAPES: Readonly<Record<string, string>> = { b: '\b', t: '\t', n: '\n', f: '\f', r: '\r', s: ' ' };

class NoIdiom extends Error {}

const isComment = ({ text }: Token): boolean => /^\/[/*]/.test(text);

function tokenize(code: string): Token[] {
  return Array.from(code.matchAll(TOKEN), ({ 0: text, index: start }) => ({ text, start }));
}

function stringValue(literal: string): string {
  return literal
    .slice(1, -1)
    .replace(
      /\\(?:u+([\da-fA-F]{4})|([0-3]?[0-7]{1,2})|(.))/g,
      (_, hex?: string, octal?: string, char = '') => {
        if (hex === undefined && octal === undefined) return ESCAPES[char as string] ?? (char as string);
        return String.fromCharCode(hex === undefined ? Number.parseInt(octal!, 8) : Number.parseInt(hex, 16));
      },
    );
}

class JavaParser {
  #at = 0;
  readonly #tokens: string[];

  constructor(tokens: readonly Token[]) {
    this.#tokens = tokens.filter((token) => !isComment(token)).map(({ text }) => text);
  }

  /** What `read` gives, if it takes all the tokens. */
  whole<T>(read: () => T): T | undefined {
    this.#at = 0;
    try {
      const result = this.#tokens.length > 1000 ? undefined : read();
      return this.#at === this.#tokens.length ? result : undefined;
    } catch (error) {
      if (error instanceof NoIdiom) return undefined;
      throw error;
    }
  }

  declaration(): { isText: boolean; variables: [string, JavaExpression][] } {
    this.#accept('final');
    const isText = /^(?:java\.lang\.)?String$/.test(this.#type());
    const variables: [string, JavaExpression][] = [];
    do {
      const name = this.#name();
      this.#expect('=');
      variables.push([name, this.expression()]);
    } while (this.#accept(','));
    return { isText, variables };
  }

  expression(): JavaExpression {
    let test = this.#sum();
    const operator = ['==', '!='].find((symbol) => this.#accept(symbol));
    if (operator !== undefined) test = { type: 'binary', operator, left: test, right: this.#sum() };
    if (!this.#accept('?')) return test;
    const yes = this.expression();
    this.#expect(':');
    return { type: 'choice', test, yes, no: this.expression() };
  }

  #sum(): JavaExpression {
    let left = this.#chain();
    while (this.#accept('+')) left = { type: 'binary', operator: '+', left, right: this.#chain() };
    return left;
  }

  #chain(): JavaExpression {
    let target = this.#primary();
    while (this.#accept('.')) {
      const name = this.#name();
      target = this.#accept('(')
        ? { type: 'call', target, name, args: this.#arguments() }
        : { type: 'field', target, name };
    }
    return target;
  }

  #primary(): JavaExpression {
    if (this.#accept('(')) {
      const inner = this.expression();
      this.#expect(')');
      const isClass = (inner.type === 'name' && /^\p{Lu}/u.test(inner.text)) || inner.type === 'field';
      const next = this.#tokens[this.#at] ?? '';
      // A cast to a class changes no value.
      return isClass && (next === '(' || NAME.test(next)) ? this.#chain() : inner;
    }
    const sign = this.#accept('-') ? '-' : '';
    const token = this.#tokens[this.#at++] ?? '';
    if (/^(?:0|[1-9]\d*)[lL]?$/.test(token)) return { type: 'number', text: sign + token.replace(/l/i, '') };
    if (sign === '' && /^(?:".*"|'.+')$/s.test(token)) return { type: 'string', value: stringValue(token) };
    if (sign === '' && NAME.test(token)) return { type: 'name', text: token };
    throw new NoIdiom();
  }

  #arguments(): JavaExpression[] {
    const args: JavaExpression[] = [];
    if (this.#accept(')')) return args;
    do args.push(this.expression());
    while (this.#accept(','));
    this.#expect(')');
    return args;
  }

  #type(): string {
    let name = this.#name();
    while (this.#accept('.')) name += `.${this.#name()}`;
    return name;
  }

  #name(): string {
    const token = this.#tokens[this.#at++] ?? '';
    if (!NAME.test(token)) throw new NoIdiom();
    return token;
  }

  #accept(text: string): boolean {
    const found = this.#tokens[this.#at] === text;
    if (found) this.#at++;
    return found;
  }

  #expect(text: string): void {
    if (!this.#accept(text)) throw new NoIdiom();
  }
}

export function parseJavaExpression(code: string): JavaExpression | undefined {
  const parser = new JavaParser(tokenize(code));
  return parser.whole(() => parser.expression());
}

function statementOf(tokens: readonly Token[], source: string): JavaStatement {
  const span = { start: tokens[0]!.start, source };
  if (tokens.length === 1 && tokens[0]!.text === 'return') return { type: 'return', ...span };
  const parser = new JavaParser(tokens);
  const declaration = parser.whole(() => parser.declaration());
  if (declaration !== undefined) return { type: 'declaration', ...declaration, ...span };
  const expression = parser.whole(() => parser.expression());
  return expression === undefined ? { type: 'other', ...span } : { type: 'expression', expression, ...span };
}

/** From the first flow of control on, the rest of a scriptlet is one statement, of the type `other`. */
export function parseJavaStatements(code: string): JavaStatement[] {
  const statements: JavaStatement[] = [];
  let pending: Token[] = [];
  for (const token of tokenize(code)) {
    const { text, start } = token;
    if (text === ';') {
      if (pending.length > 0) statements.push(statementOf(pending, code.slice(pending[0]!.start, start + 1)));
      pending = [];
    } else if (pending.length === 0 && isComment(token)) {
      statements.push({
        type: 'comment',
        text: text.slice(2, text[1] === '*' ? -2 : undefined),
        start,
        source: text,
      });
    } else {
      pending.push(token);
      if (CONTROL.has(text)) break;
    }
  }
  const start = pending[0]?.start;
  return start === undefined
    ? statements
    : [...statements, { type: 'other', start, source: code.slice(start) }];
}
