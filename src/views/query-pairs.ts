import { asList } from '../support/classes.js';
import type { Invocation } from '../invocation/invocation.js';

/** Parameters as pairs of text: a list repeats its name, and null is empty. */
export function queryPairs(
  invocation: Invocation,
  params: Iterable<readonly [string, unknown]>,
): [string, string][] {
  return [...params].flatMap(([name, value]) =>
    asList(value).map((item): [string, string] => [name, invocation.display(item, 'portable')]),
  );
}
