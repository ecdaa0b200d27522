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

  /** @param shape Of the id in row 0. */
  suffixFor({ key, number }: IdShape, row: number): string {
    let byRow = this.#uses.get(key);
    if (byRow === undefined) this.#uses.set(key, (byRow = []));
    const uses = (byRow[number + row] = (byRow[number + row] ?? 0) + 1);
    return uses === 1 ? '' : `--${uses}`;
  }

  /** True the first time. */
  claim(id: string): boolean {
    const shape = idShape(id);
    return this.#uses.get(shape.key)?.[shape.number] === undefined && this.suffixFor(shape, 0) === '';
  }
}
