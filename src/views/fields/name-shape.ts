import { parsePath } from '../../request/path.js';
import { interned } from './interned.js';

const AROUND_ROW = /^([^[]*\[)(?:0|[1-9]\d{0,8})(\].*)$/s;
const DOTTED_INDEX = /(?:^|\.)\d+[.[]/;
const [ZERO, NINE] = [0x30, 0x39];
const MOST_DIGITS = 9;
const MOST_NAMES_KEPT = 1000;

/** What `rowIn` gives for a name of another shape. */
export const OTHER_SHAPE = -1;

/** A field's name with its first index left open, so that all rows of a table are one shape. */
export class NameShape {
  /** The steps of the name in row 0. It is read as a path, never as an expression, so it may hold a user's map key. */
  readonly steps: readonly string[];
  /** Which step is the row, or -1. */
  readonly rowStep: number;
  readonly #head: string;
  readonly #tail: string | undefined;

  /** By row. One comparison with these is quicker than two with the ends. */
  readonly #names: string[] = [];

  /** @param key From `keyOf`. */
  constructor(
    readonly key: string,
    private readonly room: { spare(characters: number): boolean },
  ) {
    const [head, tail] = NameShape.#around(key);
    this.#head = interned(head);
    this.#tail = tail && interned(tail);
    this.steps = (parsePath(key) ?? [key]).map(interned);
    this.rowStep = tail === undefined || this.steps.length === 1 ? -1 : head.split('.').length;
  }

  /** The name in row 0. */
  static keyOf(name: string): string {
    const [head, tail] = NameShape.#around(name);
    return tail === undefined ? name : `${head}0${tail}`;
  }

  static #around(name: string): [head: string, tail?: string] {
    const match = name.includes('[') ? AROUND_ROW.exec(name) : null;
    const isRow = match !== null && !DOTTED_INDEX.test(match[1]!) && parsePath(name) !== undefined;
    return isRow ? [match[1]!, match[2]!] : [name];
  }

  /** 0 for a shape without rows. */
  rowIn(name: string): number {
    const head = this.#head;
    const tail = this.#tail;
    if (tail === undefined) return name === head ? 0 : OTHER_SHAPE;
    const end = name.length - tail.length;
    const digits = end - head.length;
    if (digits < 1 || digits > MOST_DIGITS) return OTHER_SHAPE;
    let row = 0;
    for (let at = head.length; at < end; at++) {
      const code = name.charCodeAt(at);
      if (code < ZERO || code > NINE || (row === 0 && at > head.length)) return OTHER_SHAPE;
      row = row * 10 + code - ZERO;
    }
    if (row < this.#names.length && name === this.#names[row]) return row;
    if (!name.endsWith(tail) || !name.startsWith(head)) return OTHER_SHAPE;
    if (row === this.#names.length && row < MOST_NAMES_KEPT && this.room.spare(name.length + 32))
      this.#names.push(interned(name));
    return row;
  }

  nameIn(row: string): string {
    return this.#tail === undefined ? this.#head : this.#head + row + this.#tail;
  }
}
