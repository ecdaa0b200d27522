import type { MaybePromise } from '../support/maybe-promise.js';

/** Thrown at any depth of a page, to send this body in place of all that was printed. */
export class EndOfPage {
  constructor(readonly body: MaybePromise<string> = '') {}
}
