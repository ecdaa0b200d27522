import { UnawaitedError } from '../support/unawaited-error.js';

const { then } = Promise.prototype;

function ignore(): void {}

/** The promises that one page was handed. A template may drop one, whose rejection would end the process. */
export class ViewPromises {
  readonly #dropped = new Set<Promise<unknown>>();

  /** A stand-in that cannot be printed. Unless the template takes its outcome, `settle()` does. */
  hand(promise: Promise<unknown>): Promise<unknown> {
    const standIn = this.offer(promise);
    this.#dropped.add(standIn);
    return standIn;
  }

  /** For a promise that the template did not ask for, and may leave alone. */
  offer(promise: Promise<unknown>): Promise<unknown> {
    const standIn: Promise<unknown> = then.call(promise);
    then.call(standIn, undefined, ignore);
    return Object.assign(standIn, {
      // `await` skips `then` on a promise whose constructor is Promise.
      constructor: undefined,
      // oxlint-disable-next-line unicorn/no-thenable
      then: (...handlers: Parameters<typeof then>): Promise<unknown> => {
        this.#dropped.delete(standIn);
        return this.hand(then.apply(standIn, handlers));
      },
      toString(): never {
        throw new UnawaitedError(promise);
      },
    });
  }

  async settle(): Promise<void> {
    for (const promise of this.#dropped) await then.call(promise);
  }
}
