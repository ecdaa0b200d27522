import type { Invocation } from '../invocation/invocation.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import type { Tags } from './tags/tags.js';

export interface Engine {
  /** Does at start-up whatever can be done once. */
  prepare(file: string): void;
  render(file: string, invocation: Invocation, tags: Tags): MaybePromise<string>;
}
