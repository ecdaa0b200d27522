import type { Endpoint } from '../../invocation/endpoint.js';
import { remember } from '../../support/memo.js';
import { keepable } from '../fields/interned.js';
import type { Attributes } from './element.js';

const MOST_CALLS = 16;
const LONGEST_TEXT = 200;

interface Call<T> {
  readonly inputs: readonly unknown[];
  readonly outcome: T;
}

/** @param byIdentity It is an object that never changes. */
function canBeKept(value: unknown, byIdentity: boolean): boolean {
  if (typeof value === 'string') return value.length <= LONGEST_TEXT;
  return byIdentity || (typeof value !== 'object' && typeof value !== 'function');
}

/** What a tag worked out for the first few sets of plain options on each endpoint's pages. */
export class KnownCalls<T> {
  readonly #calls = new WeakMap<Endpoint, Call<T>[]>();

  /** @param inputs All else that the outcome depends on. The options are added to it. */
  outcome(endpoint: Endpoint, inputs: unknown[], options: Attributes, workOut: () => T): T {
    if (!inputs.every((input) => canBeKept(input, true))) return workOut();
    for (const key in options) {
      if (!canBeKept(options[key], key === 'theme')) return workOut();
      inputs.push(key, options[key]);
    }
    const calls = remember(this.#calls, endpoint, () => []);
    const known = calls.find(
      (call) =>
        call.inputs.length === inputs.length && call.inputs.every((input, at) => input === inputs[at]),
    );
    if (known !== undefined) return known.outcome;
    const outcome = workOut();
    if (calls.length < MOST_CALLS) calls.push({ inputs: inputs.map(keepable), outcome });
    return outcome;
  }
}
