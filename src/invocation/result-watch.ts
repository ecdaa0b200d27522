import { remember } from '../support/memo.js';
import type { Endpoint, Result } from './endpoint.js';
import type { Invocation } from './invocation.js';

/** A result that must hear of its input as soon as the action makes it, whichever result is chosen. */
export interface WatchingResult extends Result {
  watch(invocation: Invocation): void;
}

const watching = new WeakMap<Endpoint, readonly WatchingResult[]>();

function watchingResultsOf({ results }: Endpoint): WatchingResult[] {
  return [...new Set(results.values())].filter((result): result is WatchingResult => 'watch' in result);
}

/** Call before the interceptors run. */
export function startResultWatches(invocation: Invocation): void {
  for (const result of remember(watching, invocation.endpoint, watchingResultsOf)) result.watch(invocation);
}
