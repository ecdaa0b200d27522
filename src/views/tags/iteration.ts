import { isNothing, isObject } from '../../support/classes.js';
import type { Page } from './page.js';

export interface IteratorOptions {
  /** A list, a set or a map, or an expression for one. */
  readonly value?: unknown;
  /** Variables for the item and the status, which expressions read as `#name`. */
  readonly var?: string;
  readonly status?: string;
  /** Inclusive indexes. With no `value`, these are the numbers to count through. */
  readonly begin?: number;
  readonly end?: number;
  readonly step?: number;
}

export interface IteratorStatus {
  /** The item; for a map, its `{ key, value }` entry. */
  readonly item: unknown;
  readonly index: number;
  readonly count: number;
  /** By `count`, as in Struts: the first row is odd. */
  readonly odd: boolean;
  readonly even: boolean;
  readonly first: boolean;
  readonly last: boolean;
}

export interface SubsetOptions {
  readonly source: unknown;
  readonly start?: number;
  readonly count?: number;
  readonly decider?: (item: unknown) => boolean;
}

export function entriesOf(source: unknown): unknown[] {
  if (source instanceof Map) return [...source].map(([key, value]) => ({ key, value }));
  if (isObject(source) && Symbol.iterator in source) return [...(source as Iterable<unknown>)];
  return isNothing(source) ? [] : [source];
}

function itemsFor(page: Page, options: IteratorOptions): unknown[] {
  const all = 'value' in options ? entriesOf(page.resolve(options.value)) : undefined;
  const { begin = 0, end = (all?.length ?? 0) - 1, step = 1 } = options;
  if (!Number.isInteger(step) || step === 0)
    throw new Error('The step of s.iterator() must be a whole number other than 0.');
  const last = all === undefined ? end : Math.max(Math.min(end, all.length - 1), step < 0 ? 0 : -1);
  const items: unknown[] = [];
  for (let index = begin; step > 0 ? index <= last : index >= last; index += step) {
    if (all === undefined || index in all) items.push(all === undefined ? index : all[index]);
  }
  return items;
}

/** Each item is on top of the value stack for the length of its turn. */
export function* iterate(page: Page, options: IteratorOptions): Generator<IteratorStatus> {
  const { valueStack } = page.invocation;
  const items = itemsFor(page, options);
  for (const [index, item] of items.entries()) {
    const odd = index % 2 === 0;
    const status = {
      item,
      index,
      count: index + 1,
      odd,
      even: !odd,
      first: index === 0,
      last: index === items.length - 1,
    };
    if (options.var !== undefined) valueStack.set(options.var, item);
    if (options.status !== undefined) valueStack.set(options.status, status);
    valueStack.push(item);
    try {
      yield status;
    } finally {
      valueStack.pop();
    }
  }
}

export function subset(page: Page, { source, start = 0, count = -1, decider }: SubsetOptions): unknown[] {
  const rest = entriesOf(page.resolve(source)).slice(start);
  const kept = decider === undefined ? rest : rest.filter((item) => decider(item));
  return count < 0 ? kept : kept.slice(0, count);
}
