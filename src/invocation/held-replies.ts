import { performance } from 'node:perf_hooks';
import { setImmediate } from 'node:timers';
import { isObject, isPlainObject } from '../support/classes.js';
import type { MaybePromise } from '../support/maybe-promise.js';

const LARGEST_HELD = 64 * 1024;
/** This much work between two replies is more than either of them should have to wait for. */
const STALL_MS = 10;
/** After a stall, nothing is held during this many times as much work. */
const PAUSE_FACTOR = 10;
const LONGEST_PAUSE_MS = 1000;

/** A stream cannot: until it is sent, nobody hears its errors. A large body would only tie up memory. */
function canWait(body: unknown): boolean {
  if (typeof body === 'string' || Buffer.isBuffer(body)) return body.length <= LARGEST_HELD;
  return !isObject(body) || isPlainObject(body) || Array.isArray(body);
}

/** A page is a tree of all its pieces until something searches it, and the collector would copy each piece. */
function flatten(page: string): void {
  // oxlint-disable-next-line unicorn/prefer-string-starts-ends-with -- the compiler may drop that call
  /^/.test(page);
}

function busyTime(): number {
  return performance.now() - performance.nodeTiming.idleTime;
}

/**
 * Lets the requests that arrive together all run before any of their replies is written. A write between
 * two actions leaves the processor's caches cold, which can cost as much as the actions themselves.
 * A held reply also waits for whatever is slow after it, so a process with slow work stops holding.
 */
export class HeldReplies {
  #endOfTurn: Promise<void> | undefined;
  #release: (() => void) | undefined;
  #latest: number | undefined;
  #pausedUntil = 0;

  /** @param clock The milliseconds for which the process has been at work. */
  constructor(private readonly clock: () => number = busyTime) {}

  /** Settles when the reply with this body may leave. */
  hold(body: unknown): MaybePromise<void> {
    const now = this.clock();
    const work = now - (this.#latest ?? now);
    this.#latest = now;
    if (work > STALL_MS) {
      this.#pausedUntil = now + Math.min(work * PAUSE_FACTOR, LONGEST_PAUSE_MS);
      this.#releaseAll();
    }
    if (now < this.#pausedUntil || !canWait(body)) return undefined;
    if (typeof body === 'string') flatten(body);
    return (this.#endOfTurn ??= new Promise((resolve) => {
      this.#release = resolve;
      setImmediate(this.#releaseAll);
      // Writing many replies takes long too, and is no stall.
      setImmediate(() => (this.#latest = this.clock()));
    }));
  }

  readonly #releaseAll = (): void => {
    this.#release?.();
    this.#endOfTurn = this.#release = undefined;
  };
}
