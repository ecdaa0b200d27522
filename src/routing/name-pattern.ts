import { anchored } from '../support/text.js';
import { foldCase } from './request-path.js';

interface Hole {
  readonly variable?: string;
  readonly slashes: boolean;
  readonly accepts: RegExp;
}

type Piece = string | Hole;

export interface PatternMatch {
  readonly captures: readonly string[];
  readonly variables: Readonly<Record<string, string>> | undefined;
}

const SPECIAL = /\\(.)|(\*\*?)|\{([A-Za-z_][\w.]*)(?::((?:[^{}]|\{[^{}]*\})+))?\}|(?<=^|\/):([A-Za-z_]\w*)/g;
/** What Struts allows in an action's name, in any script. A capture may end up in a class or view name. */
const CAPTURED = /^[\p{L}\p{M}\p{N}._!/-]*$/u;
const NOT_EMPTY = /./s;
const LONGEST_NAME = 300;
/** One step of a regular expression: a class, an escape or a character. */
const ATOM = /\[(?:\\.|[^\]\\])*\]|\\x..|\\u....|\\.|[./]/g;

function parse(text: string): Piece[] {
  const pieces: Piece[] = [];
  let done = 0;
  for (const { 0: whole, 1: escaped, 2: stars, 3: braced, 4: regex, 5: bare, index } of text.matchAll(
    SPECIAL,
  )) {
    pieces.push(text.slice(done, index));
    if (escaped !== undefined) pieces.push(escaped);
    else if (stars !== undefined) pieces.push({ slashes: stars === '**', accepts: CAPTURED });
    else
      pieces.push({
        variable: (braced ?? bare)!,
        slashes: regex?.match(ATOM)?.some((atom) => new RegExp(`^${atom}$`).test('/')) ?? false,
        accepts: regex === undefined ? NOT_EMPTY : anchored(regex),
      });
    done = index + whole.length;
  }
  return [...pieces, text.slice(done)].filter((piece) => piece !== '');
}

function fits({ variable, accepts }: Hole, text: string): boolean {
  return (
    accepts.test(text) ||
    (variable !== undefined && text.includes('%') && accepts.test(decodeURIComponent(text)))
  );
}

/** Shortest captures first, as in Struts. Dead ends are remembered, so no name can make it backtrack for long. */
function capture(pieces: readonly Piece[], name: string, compared: string): string[] | undefined {
  const [first] = pieces;
  if (name.length > LONGEST_NAME || (typeof first === 'string' && !compared.startsWith(first)))
    return undefined;
  let deadEnds: Set<number> | undefined;
  const from = (index: number, at: number): string[] | undefined => {
    const piece = pieces[index];
    if (piece === undefined) return at === name.length ? [] : undefined;
    if (typeof piece === 'string')
      return compared.startsWith(piece, at) ? from(index + 1, at + piece.length) : undefined;
    const state = index * (LONGEST_NAME + 1) + at;
    if (deadEnds?.has(state) === true) return undefined;
    for (let end = at; end <= name.length && (end === at || piece.slashes || name[end - 1] !== '/'); end++) {
      // No capture ends inside an escape.
      if (name[end - 1] === '%' || name[end - 2] === '%') continue;
      const rest = from(index + 1, end);
      if (rest !== undefined && fits(piece, name.slice(at, end))) return [name.slice(at, end), ...rest];
    }
    (deadEnds ??= new Set()).add(state);
    return undefined;
  };
  return from(0, 0);
}

/** Writes a name with each variable replaced, and the text between them passed through `literal`. */
export function fillVariables(
  name: string,
  variable: (name: string) => string,
  literal: (text: string) => string = (text) => text,
): string {
  let written = '';
  let done = 0;
  for (const { 0: whole, 3: braced, 5: bare, index } of name.matchAll(SPECIAL)) {
    if ((braced ?? bare) === undefined) continue;
    written += literal(name.slice(done, index)) + variable((braced ?? bare)!);
    done = index + whole.length;
  }
  return written + literal(name.slice(done));
}

/** An action's name with wildcards or variables. */
export class NamePattern {
  /** Equal for patterns that match the same names. */
  readonly shape: string;
  readonly variables: readonly string[];
  /** The text that every match starts with. */
  readonly start: string;
  /** Every hole is a variable that needs some text, so the router can match the name by its segments. */
  readonly isParametric: boolean;
  /** Some variable's value may hold a slash. */
  readonly spansSegments: boolean;
  readonly #forms: Piece[][];
  readonly #foldedForms: Piece[][];

  private constructor(text: string, pieces: Piece[]) {
    const holes = pieces.filter((piece) => typeof piece !== 'string');
    this.variables = holes.flatMap(({ variable }) => variable ?? []);
    this.isParametric = holes.every(({ variable, accepts }) => variable !== undefined && !accepts.test(''));
    this.spansSegments = holes.some(({ slashes }) => slashes);
    this.shape = pieces
      .map((piece) => (typeof piece === 'string' ? piece : `<${piece.slashes}${piece.accepts.source}>`))
      .join('');
    // In Struts, `user_*` also matches `user`.
    this.#forms = /.[^*\\]\*$/.test(text) ? [pieces, parse(text.slice(0, -2))] : [pieces];
    this.#foldedForms = this.#forms.map((form) =>
      form.map((piece) => (typeof piece === 'string' ? foldCase(piece) : piece)),
    );
    const [first] = this.#forms.at(-1)!;
    this.start = typeof first === 'string' ? first : '';
  }

  /** Undefined for a plain name. */
  static of(text: string): NamePattern | undefined {
    const pieces = parse(text);
    return pieces.every((piece) => typeof piece === 'string') ? undefined : new NamePattern(text, pieces);
  }

  get hasVariables(): boolean {
    return this.variables.length > 0;
  }

  /** @param name As the router has it: decoded, except for reserved characters and `%25`. */
  match(name: string, caseSensitive = true): PatternMatch | undefined {
    const compared = caseSensitive ? name : foldCase(name);
    const forms = caseSensitive ? this.#forms : this.#foldedForms;
    for (const pieces of forms) {
      const values = capture(pieces, name, compared)?.map(decodeURIComponent);
      if (values === undefined) continue;
      const holes = pieces.filter((piece) => typeof piece !== 'string');
      const named = holes.flatMap(({ variable }, index) =>
        variable === undefined ? [] : [[variable, values[index]!] as const],
      );
      return {
        captures: [name, ...values],
        variables: this.hasVariables ? Object.fromEntries(named) : undefined,
      };
    }
    return undefined;
  }
}
