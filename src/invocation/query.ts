import type { Invocation } from './invocation.js';

/** Parameters as pairs of text: a list repeats its name, and null is empty. */
export function queryPairs(
  invocation: Invocation,
  params: Iterable<readonly [string, unknown]>,
): [string, string][] {
  return [...params].flatMap(([name, value]) => {
    const items = Array.isArray(value) || value instanceof Set ? [...value] : [value];
    return items.map((item): [string, string] => [name, invocation.display(item, 'portable')]);
  });
}
