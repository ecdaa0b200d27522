import { isNothing } from '../../../support/classes.js';
import { isPromise } from '../../../support/maybe-promise.js';
import { UnawaitedError } from '../../../support/unawaited-error.js';
import { tokensOf } from '../el/jstl-functions.js';
import { entriesOf, plain, textOf, toInteger } from '../el/values.js';
import type { TemplatePart } from './template-part.js';

export interface LoopOptions {
  readonly items?: unknown;
  readonly begin?: unknown;
  readonly end?: unknown;
  readonly step?: unknown;
  readonly var?: unknown;
  readonly varStatus?: unknown;
}

export function itemsOf(given: unknown): readonly unknown[] {
  const value = plain(given);
  if (Array.isArray(value)) return value;
  if (isNothing(value)) return [];
  if (typeof value !== 'object') return tokensOf(textOf(value), ',');
  if (isPromise(value)) throw new UnawaitedError(value);
  const items =
    entriesOf(value) ?? (Symbol.iterator in value ? [...(value as Iterable<unknown>)] : undefined);
  if (items === undefined) throw new TypeError('items must be a list, a map or comma-separated text.');
  return items;
}

/** `<c:forEach>` and `<c:forTokens>`. With no items it counts from `begin` to `end`. */
export function* loop(
  part: TemplatePart,
  items: readonly unknown[] | undefined,
  options: LoopOptions,
): Generator<unknown> {
  // A bound that is given and gives null is 0.
  const [begin, end, step] = (['begin', 'end', 'step'] as const).map((name) =>
    name in options ? toInteger(options[name]) : undefined,
  );
  if ((begin ?? 0) < 0 || (step ?? 1) < 1)
    throw new RangeError('begin must be 0 or more, and step 1 or more.');
  const last = Math.min(end ?? Infinity, items === undefined ? Infinity : items.length - 1);
  const [name, statusName] = [textOf(options.var), textOf(options.varStatus)];
  const { page } = part;
  try {
    for (let index = begin ?? 0, count = 1; index <= last; index += step ?? 1, count++) {
      const current = items === undefined ? index : items[index];
      if (name !== '') page.set(name, current);
      if (statusName !== '')
        page.set(statusName, {
          current,
          index,
          count,
          first: count === 1,
          last: index + (step ?? 1) > last,
          begin,
          end,
          step,
        });
      yield current;
    }
  } finally {
    page.delete(name);
    page.delete(statusName);
  }
}
