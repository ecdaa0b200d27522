import type { Invocation } from '../invocation/invocation.js';
import { asList } from '../support/classes.js';

/** Parameters as pairs of text: a list repeats its name, and null is empty. */
export function queryPairs(
  invocation: Invocation,
  params: Iterable<readonly [string, unknown]>,
): [string, string][] {
  const pairs: [string, string][] = [];
  for (const [name, value] of params)
    for (const item of asList(value)) pairs.push([name, invocation.display(item, 'portable')]);
  return pairs;
}
