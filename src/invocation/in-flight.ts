import { setTimeout as sleep } from 'node:timers/promises';

const LONGEST_WAIT_MS = 10_000;

/** Work that shutdown waits for, though its client may have gone. */
export class InFlight {
  closing = false;
  readonly #work = new Set<Promise<unknown>>();

  add(work: Promise<unknown>): void {
    const forget = (): boolean => this.#work.delete(work);
    this.#work.add(work);
    work.then(forget, forget);
  }

  async drain(): Promise<void> {
    const emptied = async (): Promise<void> => {
      while (this.#work.size > 0) await Promise.allSettled(this.#work);
    };
    await Promise.race([emptied(), sleep(LONGEST_WAIT_MS, undefined, { ref: false })]);
  }
}
