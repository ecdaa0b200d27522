/** A value that is only a promise when the work behind it really is asynchronous. */
export type MaybePromise<T> = T | Promise<T>;

export function isPromise<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof value === 'object' && value !== null && typeof (value as PromiseLike<T>).then === 'function';
}

/** For what user code returns, which may be any kind of promise. */
export function adopt<T>(value: T | PromiseLike<T>): MaybePromise<T> {
  return isPromise(value) ? Promise.resolve(value) : value;
}

/** Continues at once when the value is already there. */
export function andThen<T, R>(value: MaybePromise<T>, next: (value: T) => MaybePromise<R>): MaybePromise<R> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Sends a throw and a rejection to the same handler. */
export function attempt<T>(
  work: () => MaybePromise<T>,
  recover: (error: unknown) => MaybePromise<T>,
): MaybePromise<T> {
  let outcome: MaybePromise<T>;
  try {
    outcome = work();
  } catch (error) {
    return recover(error);
  }
  return outcome instanceof Promise ? outcome.catch(recover) : outcome;
}

/** Visits the items one after another, waiting only for the visits that return a promise. */
export function inTurn<T>(items: readonly T[], visit: (item: T) => unknown, from = 0): MaybePromise<void> {
  for (let index = from; index < items.length; index++) {
    const outcome = visit(items[index] as T);
    if (isPromise(outcome)) return Promise.resolve(outcome).then(() => inTurn(items, visit, index + 1));
  }
}
