const gapsByList = new WeakMap<readonly unknown[], Set<number>>();

/** Notes slots that binding filled with null only to reach a later index. */
export function markGaps(list: readonly unknown[], indexes: readonly number[]): void {
  gapsByList.set(list, new Set([...(gapsByList.get(list) ?? []), ...indexes]));
}

export function unmarkGap(list: readonly unknown[], index: number): void {
  gapsByList.get(list)?.delete(index);
}

/** A gap is a row that was never sent, such as one removed in the browser. It gets no error and no row. */
export function isGap(list: unknown, index: number): boolean {
  return Array.isArray(list) && list[index] === null && gapsByList.get(list)?.has(index) === true;
}

export function withoutGaps<T>(list: readonly T[]): readonly T[] {
  return gapsByList.has(list) ? list.filter((_, index) => !isGap(list, index)) : list;
}

/** Moves the later items up, in place. */
export function closeGaps(list: unknown[]): void {
  const items = withoutGaps(list);
  gapsByList.delete(list);
  items.forEach((item, index) => (list[index] = item));
  list.length = items.length;
}
