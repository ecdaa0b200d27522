import { setTimeout as sleep } from 'node:timers/promises';

const LONGEST_WAIT_MS = 10_000;

/** Work that shutdown waits for, though its client may have gone. */
export class InFlight {
  closing = false;
  #count = 0;
  readonly #waiting: (() => void)[] = [];

  begin(): void {
    this.#count++;
  }

  end(): void {
    if (--this.#count === 0 && this.#waiting.length > 0) for (const wake of this.#waiting.splice(0)) wake();
  }

  add(work: Promise<unknown>): void {
    const end = (): void => this.end();
    this.begin();
    work.then(end, end);
  }

  async drain(): Promise<void> {
    const emptied = async (): Promise<void> => {
      // The end of one piece of work may begin another.
      while (this.#count > 0) await new Promise<void>((resolve) => this.#waiting.push(resolve));
    };
    await Promise.race([emptied(), sleep(LONGEST_WAIT_MS, undefined, { ref: false })]);
  }
}
