const ROW_IN_ID = /-(0|[1-9]\d{0,8})(?=-|$)/;

/** An id with its first number taken out, so that the rows of a table can be counted without their ids being built. */
export interface IdShape {
  readonly key: string;
  readonly number: number;
}

export function idShape(id: string): IdShape {
  return { key: id.replace(ROW_IN_ID, '-#'), number: Number(ROW_IN_ID.exec(id)?.[1] ?? 0) };
}

/** How often a page has used each default id. */
export class PageIds {
  readonly #uses = new Map<string, number[]>();

  /** Counts a use, and gives what a repeat must add to the id. @param id As it is in row 0. */
  suffixFor(id: IdShape, row: number): string {
    const byRow = this.#byRow(id);
    const uses = (byRow[id.number + row] = (byRow[id.number + row] ?? 0) + 1);
    return uses === 1 ? '' : `--${uses}`;
  }

  /** Counts a use only if it is the first. */
  claim(id: IdShape, row: number): boolean {
    const byRow = this.#byRow(id);
    const at = id.number + row;
    if (at < byRow.length && byRow[at] !== undefined) return false;
    byRow[at] = 1;
    return true;
  }

  has({ key, number }: IdShape): boolean {
    return this.#uses.get(key)?.[number] !== undefined;
  }

  #byRow({ key }: IdShape): number[] {
    // Not `remember`, whose look-up meets so many kinds of table that it is slow.
    let byRow = this.#uses.get(key);
    if (byRow === undefined) this.#uses.set(key, (byRow = []));
    return byRow;
  }
}
