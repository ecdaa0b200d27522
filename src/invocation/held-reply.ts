import { setImmediate } from 'node:timers';
import { isObject, isPlainObject } from '../support/classes.js';
import type { MaybePromise } from '../support/maybe-promise.js';

const LARGEST_HELD = 64 * 1024;

/** A stream cannot: until it is sent, nobody hears its errors. A large body would only tie up memory. */
function canWait(body: unknown): boolean {
  if (typeof body === 'string' || Buffer.isBuffer(body)) return body.length <= LARGEST_HELD;
  return !isObject(body) || isPlainObject(body) || Array.isArray(body);
}

let endOfTurn: Promise<void> | undefined;

function waitForEndOfTurn(resolve: () => void): void {
  setImmediate(() => {
    endOfTurn = undefined;
    resolve();
  });
}

/**
 * Requests that arrive together all run before any of their replies is written. A write between two
 * actions leaves the processor's caches cold, which can cost as much as the actions themselves.
 */
export function turnOf(body: unknown): MaybePromise<void> {
  return canWait(body) ? (endOfTurn ??= new Promise(waitForEndOfTurn)) : undefined;
}
