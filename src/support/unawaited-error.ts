/** A promise was about to be printed. Making this error takes over the promise's rejection. */
export class UnawaitedError extends Error {
  constructor(readonly promise: PromiseLike<unknown>) {
    super('This value is a promise. Put `await` before it, or load it in the action.');
    Promise.resolve(promise).catch(() => {});
  }
}
