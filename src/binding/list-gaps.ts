import { limitExceeded, type Limits } from '../action/limits.js';
import { markGaps, unmarkGap } from '../support/gaps.js';
import { remember } from '../support/memo.js';

/** The slots that one pass skipped. Names come in any order, so only its end shows which stay empty. */
export class ListGaps {
  readonly #firstSkipped = new Map<unknown[], number>();
  readonly #blanks = new Map<unknown[], Set<number>>();

  skipFrom(list: unknown[], index: number): void {
    if (!this.#firstSkipped.has(list)) this.#firstSkipped.set(list, index);
  }

  /** The request named this slot, so it is no gap even if it stays null. */
  claim(list: unknown[], index: number): void {
    unmarkGap(list, index);
    remember(this.#blanks, list, () => new Set()).add(index);
  }

  mark(limits: Limits): void {
    let count = 0;
    for (const [list, first] of this.#firstSkipped) {
      const blanks = this.#blanks.get(list);
      const gaps: number[] = [];
      for (let index = first; index < list.length; index++)
        if (list[index] === null && blanks?.has(index) !== true) gaps.push(index);
      if (gaps.length > 0) markGaps(list, gaps);
      count += gaps.length;
    }
    if (count > limits.listGaps)
      throw limitExceeded(limits, 'listGaps', `The request skips ${count} list indexes`);
  }
}
