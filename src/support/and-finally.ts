import { andThen, attempt, type MaybePromise } from './maybe-promise.js';

/** Runs `after` when the work is over, however it ends, and stays synchronous if the work is. */
export function andFinally<T>(work: () => MaybePromise<T>, after: () => void): MaybePromise<T> {
  const outcome = attempt(work, (error) => {
    after();
    throw error;
  });
  return andThen(outcome, (value) => {
    after();
    return value;
  });
}
