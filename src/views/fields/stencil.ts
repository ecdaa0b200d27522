import { randomBytes } from 'node:crypto';

/** Letters and digits, which no escaping changes, and which no text from outside can imitate. */
const MARK = `Q${randomBytes(9).toString('hex')}Q`;
const STAND_IN = new RegExp(`${MARK}(\\d+)Q`);

/** Text to use in place of whatever will fill this hole. */
export function standIn(hole: number): string {
  return `${MARK}${hole}Q`;
}

/** Markup with numbered holes. */
export class Stencil {
  readonly #first: string;
  readonly #holes: readonly number[];
  /** What follows each hole. */
  readonly #pieces: readonly string[];

  /** @param markup Holds stand-ins. */
  constructor(markup: string) {
    const [first = '', ...rest] = markup.split(STAND_IN);
    this.#first = first;
    this.#holes = rest.filter((_, index) => index % 2 === 0).map(Number);
    this.#pieces = rest.filter((_, index) => index % 2 === 1);
  }

  get hasHoles(): boolean {
    return this.#holes.length > 0;
  }

  /** @param fillings Markup, by hole. */
  fill(fillings: readonly string[]): string {
    const holes = this.#holes;
    const pieces = this.#pieces;
    let markup = this.#first;
    for (let at = 0; at < holes.length; at++) markup = markup + fillings[holes[at]!]! + pieces[at]!;
    return markup;
  }
}
