import { isObject, type Bag } from '../support/classes.js';
import { loadedValue } from '../support/lazy-values.js';
import { keyOf, type Hop } from './targets.js';

// A page asks once for each row, and a search each time would be quadratic. What is found is checked, since
// the collection may have changed.
const itemsBySet = new WeakMap<Set<unknown>, unknown[]>();
const placesByList = new WeakMap<readonly unknown[], Map<string, number>>();

function itemsOf(set: Set<unknown>, index = 0): readonly unknown[] {
  let items = itemsBySet.get(set);
  if (items?.length !== set.size || (index < set.size && !set.has(items[index])))
    itemsBySet.set(set, (items = [...set]));
  return items;
}

function lookUp(items: readonly unknown[], property: string, key: string): unknown {
  const keyAt = (index: number): string | undefined => {
    const item = items[index];
    return isObject(item) ? String(item[property]) : undefined;
  };
  const known = placesByList.get(items)?.get(key);
  if (known !== undefined && keyAt(known) === key) return items[known];
  const places = new Map([...items.keys()].reverse().map((index) => [keyAt(index) ?? '', index]));
  placesByList.set(items, places);
  return items[places.get(key) ?? -1];
}

function itemOf(holder: object, hop: Hop, row: number): unknown {
  const key = keyOf(hop, row);
  if (hop.holder === 'bean') return loadedValue(holder, key as string, (holder as Bag)[key]);
  if (holder instanceof Map) return holder.get(key);
  if (hop.holder === 'map') return Object.hasOwn(holder, key) ? (holder as Bag)[key] : undefined;
  if (hop.holder !== 'lookup')
    return (holder instanceof Set ? itemsOf(holder, key as number) : (holder as unknown[]))[key as number];
  const items = holder instanceof Set ? itemsOf(holder) : holder;
  return Array.isArray(items) ? lookUp(items, hop.collection!.keyProperty!, String(key)) : undefined;
}

/** The value at the end of the hops, for a page: nothing is created, and nothing is waited for. */
export function currentValue(root: object, hops: readonly Hop[], row: number): unknown {
  let value: unknown = root;
  for (const hop of hops) value = isObject(value) ? itemOf(value, hop, row) : undefined;
  return value;
}
