import { isObject, type Bag } from '../support/classes.js';
import { loadedValue } from '../support/lazy-values.js';
import { keyOf, type Hop } from './targets.js';

function itemOf(holder: object, hop: Hop, row: number): unknown {
  const key = keyOf(hop, row);
  if (hop.holder === 'bean') return loadedValue(holder, key as string, (holder as Bag)[key]);
  if (holder instanceof Map) return holder.get(key);
  if (hop.holder === 'map') return Object.hasOwn(holder, key) ? (holder as Bag)[key] : undefined;
  const items = (holder instanceof Set ? [...holder] : holder) as unknown[];
  if (hop.holder !== 'lookup') return items[key as number];
  const property = hop.collection!.keyProperty!;
  return items.find((item) => isObject(item) && String(item[property]) === String(key));
}

/** The value at the end of the hops, for a page: nothing is created, and nothing is waited for. */
export function currentValue(root: object, hops: readonly Hop[], row: number): unknown {
  let value: unknown = root;
  for (const hop of hops) value = isObject(value) ? itemOf(value, hop, row) : undefined;
  return value;
}
