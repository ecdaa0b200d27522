import { ExpressionError } from '../../../support/errors.js';

export interface Token {
  readonly kind: 'name' | 'number' | 'string' | 'symbol' | 'end';
  /** For a string, its value. For an operator that is a word, its symbol. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const TOKEN =
  /([\p{ID_Start}_$][\p{ID_Continue}$]*)|((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|->|\+=|[=!<>]=|&&|\|\||[-+*/%<>=!?:;,.()[\]{}]/suy;

const WORDS = new Map(
  Object.entries({
    and: '&&',
    or: '||',
    not: '!',
    eq: '==',
    ne: '!=',
    lt: '<',
    gt: '>',
    le: '<=',
    ge: '>=',
    div: '/',
    mod: '%',
    empty: 'empty',
    true: 'true',
    false: 'false',
    null: 'null',
    instanceof: 'instanceof',
  }),
);

export function elError(source: string, problem: string): ExpressionError {
  const shown = source.trim().replace(/\s+/g, ' ');
  return new ExpressionError(`\${${shown.length > 80 ? `${shown.slice(0, 80)}…` : shown}} ${problem}.`);
}

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < source.length;) {
    if (/\s/.test(source[start]!)) {
      start++;
      continue;
    }
    TOKEN.lastIndex = start;
    const [whole, name, number, string] = TOKEN.exec(source) ?? [];
    if (whole === undefined) {
      const char = source[start]!;
      throw elError(
        source,
        `'"`.includes(char) ? 'has a string that is not closed' : `cannot hold "${char}"`,
      );
    }
    const span = { start, end: start + whole.length };
    // After a dot a reserved word is a property, as older containers allowed.
    const word =
      tokens.at(-1)?.kind === 'symbol' && tokens.at(-1)!.text === '.' ? undefined : WORDS.get(whole);
    if (string !== undefined)
      tokens.push({ kind: 'string', text: string.slice(1, -1).replace(/\\(["'\\])/g, '$1'), ...span });
    else if (number !== undefined) tokens.push({ kind: 'number', text: number, ...span });
    else if (name !== undefined && word === undefined) tokens.push({ kind: 'name', text: name, ...span });
    else tokens.push({ kind: 'symbol', text: word ?? whole, ...span });
    start = span.end;
  }
  tokens.push({ kind: 'end', text: '', start: source.length, end: source.length });
  return tokens;
}
