import { ownMethod } from '../../expression/members.js';
import { MOST_COUNTED } from '../../expression/nodes.js';
import { present, textOf } from '../../expression/operators.js';
import { callMethod, isNothing } from '../../support/classes.js';
import { withoutGaps } from '../../support/gaps.js';
import { entriesOf } from './iteration.js';
import type { Page } from './page.js';

export interface SubsetOptions {
  /** A list, or an expression for one. The default is the top of the stack. */
  readonly source?: unknown;
  readonly start?: number;
  readonly count?: number;
  /** Or an expression for an object with the method `decide`. */
  readonly decider?: string | ((item: unknown) => boolean);
}

export interface SortOptions {
  readonly source?: unknown;
  /** Or an expression for an object with the method `compare`. */
  readonly comparator: string | ((a: never, b: never) => number);
}

export interface GeneratorOptions {
  /** The text to split. */
  readonly val: unknown;
  /** Each of its characters separates. */
  readonly separator?: string;
  readonly count?: number;
  /** Or an expression for an object with the method `convert`. */
  readonly converter?: string | ((part: string) => unknown);
}

type Callback = (...args: unknown[]) => unknown;

/** An expression holds no function, so it names a method of the action, or an object as in Struts. */
function callbackFor(page: Page, option: string, given: unknown, method: string): Callback {
  if (typeof given === 'function') return (...args) => present(given(...args));
  const object = page.resolve(given);
  const [owner, name] = ownMethod(object, method)
    ? [object as object, method]
    : [page.invocation.valueStack.root.ownerOfMethod(String(given)), String(given)];
  if (owner === undefined)
    throw new Error(`The ${option} must be a function, or an object with the method ${method}().`);
  return (...args) => present(callMethod(owner, name, ...args));
}

const itemsOf = (source: unknown): unknown[] =>
  entriesOf(Array.isArray(source) ? withoutGaps(source) : source);

function sourceOf(page: Page, options: { readonly source?: unknown }): unknown[] {
  return itemsOf('source' in options ? page.resolve(options.source) : page.invocation.valueStack.peek());
}

function firstOf(items: unknown[], count: number | undefined): unknown[] {
  return isNothing(count) || count < 0 ? items : items.slice(0, count);
}

export function subset(page: Page, options: SubsetOptions): unknown[] {
  const rest = sourceOf(page, options).slice(options.start ?? 0);
  if (options.decider === undefined) return firstOf(rest, options.count);
  const decide = callbackFor(page, 'decider', options.decider, 'decide');
  return firstOf(
    rest.filter((item) => decide(item)),
    options.count,
  );
}

export function sort(page: Page, options: SortOptions): unknown[] {
  const compare = callbackFor(page, 'comparator', options.comparator, 'compare');
  return sourceOf(page, options).sort((a, b) => Number(compare(a, b)));
}

export function append(lists: readonly unknown[]): unknown[] {
  return lists.flatMap(itemsOf);
}

export function merge(lists: readonly unknown[]): unknown[] {
  const all = lists.map(itemsOf);
  const length = Math.max(0, ...all.map((items) => items.length));
  return Array.from({ length }, (_, at) =>
    all.filter((items) => at < items.length).map((items) => items[at]),
  ).flat();
}

export function generator(
  page: Page,
  { val, separator = '', count, converter }: GeneratorOptions,
): unknown[] {
  const parts = [''];
  for (const char of textOf(val)) {
    if (separator.includes(char)) parts.push('');
    else parts[parts.length - 1] += char;
  }
  const all = parts.filter((part) => part !== '').map((part) => part.trim());
  // Struts starts again from the first part until it has the count.
  const repeats = page.struts !== undefined && all.length > 0 && Number(count) > all.length;
  const texts = repeats
    ? Array.from({ length: Math.min(Number(count), MOST_COUNTED) }, (_, at) => all[at % all.length]!)
    : firstOf(all, count || undefined);
  if (converter === undefined) return texts;
  const convert = callbackFor(page, 'converter', converter, 'convert');
  return texts.map((text) => convert(text));
}
