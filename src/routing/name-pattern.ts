import { anchored } from '../support/text.js';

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
        slashes: regex !== undefined,
        accepts: regex === undefined ? NOT_EMPTY : anchored(regex),
      });
    done = index + whole.length;
  }
  return [...pieces, text.slice(done)].filter((piece) => piece !== '');
}

/** Shortest captures first, as in Struts. Dead ends are remembered, so no name can make it backtrack for long. */
function capture(pieces: readonly Piece[], name: string): string[] | undefined {
  const deadEnds = new Set<number>();
  const from = (index: number, at: number): string[] | undefined => {
    const piece = pieces[index];
    if (piece === undefined) return at === name.length ? [] : undefined;
    if (typeof piece === 'string')
      return name.startsWith(piece, at) ? from(index + 1, at + piece.length) : undefined;
    const state = index * (LONGEST_NAME + 1) + at;
    if (deadEnds.has(state)) return undefined;
    for (let end = at; end <= name.length && (end === at || piece.slashes || name[end - 1] !== '/'); end++) {
      const rest = from(index + 1, end);
      if (rest !== undefined && piece.accepts.test(name.slice(at, end)))
        return [name.slice(at, end), ...rest];
    }
    deadEnds.add(state);
    return undefined;
  };
  return name.length > LONGEST_NAME ? undefined : from(0, 0);
}

/** An action's name with wildcards or variables. */
export class NamePattern {
  readonly hasVariables: boolean;
  /** Equal for patterns that match the same names. */
  readonly shape: string;
  readonly #forms: Piece[][];

  private constructor(text: string, pieces: Piece[]) {
    this.hasVariables = pieces.some((piece) => typeof piece !== 'string' && piece.variable !== undefined);
    this.shape = pieces
      .map((piece) => (typeof piece === 'string' ? piece : `<${piece.slashes}${piece.accepts.source}>`))
      .join('');
    // In Struts, `user_*` also matches `user`.
    this.#forms = /.[^*\\]\*$/.test(text) ? [pieces, parse(text.slice(0, -2))] : [pieces];
  }

  /** Undefined for a plain name. */
  static of(text: string): NamePattern | undefined {
    const pieces = parse(text);
    return pieces.every((piece) => typeof piece === 'string') ? undefined : new NamePattern(text, pieces);
  }

  /** @param name Decoded, except for `%2F` and `%25`. */
  match(name: string): PatternMatch | undefined {
    for (const pieces of this.#forms) {
      const values = capture(pieces, name)?.map((value) => value.replace(/%2F|%25/gi, decodeURIComponent));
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
