import { Scope } from '../../action/scope.js';
import { isDictionary } from '../../expression/members.js';
import { MOST_COUNTED } from '../../expression/nodes.js';
import { present } from '../../expression/operators.js';
import { andFinally } from '../../support/and-finally.js';
import { isNothing, isObject } from '../../support/classes.js';
import { isGap } from '../../support/gaps.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { NO_ATTRIBUTES } from './element.js';
import type { Page } from './page.js';

export interface IteratorOptions {
  /** A list, a set or a map, or an expression for one. */
  readonly value?: unknown;
  /** Variables for the item and the status, which expressions read as `#name`. */
  readonly var?: string;
  readonly status?: string;
  /** The old spelling of `var`. */
  readonly id?: string;
  /** Inclusive indexes. With no `value`, these are the numbers to count through. */
  readonly begin?: number;
  readonly end?: number;
  readonly step?: number;
}

export interface IteratorStatus {
  /** The item; for a map, its `{ key, value }` entry. */
  readonly item: unknown;
  /** From 0. A gap in the list has no turn but keeps its index, so that field names stay right. */
  readonly index: number;
  readonly count: number;
  /** By `count`, as in Struts: the first row is odd. */
  readonly odd: boolean;
  readonly even: boolean;
  readonly first: boolean;
  readonly last: boolean;
  /** What is left of `count` when it is divided by the number. */
  modulus(divisor: number): number;
}

class Turn implements IteratorStatus {
  readonly item: unknown;
  readonly index: number;
  readonly count: number;
  readonly odd: boolean;
  readonly even: boolean;
  readonly first: boolean;
  readonly last: boolean;

  constructor(item: unknown, index: number, count: number, total: number) {
    this.item = item;
    this.index = index;
    this.count = count;
    this.odd = count % 2 === 1;
    this.even = !this.odd;
    this.first = count === 1;
    this.last = count === total;
  }

  modulus(divisor: number): number {
    return this.count % divisor;
  }
}

export function entriesOf(source: unknown): unknown[] {
  if (source instanceof Map) return [...source].map(([key, value]) => ({ key, value }));
  if (isObject(source) && Symbol.iterator in source) return [...(source as Iterable<unknown>)];
  if (source instanceof Scope) return source.keys().map((key) => ({ key, value: source.get(key) }));
  return isNothing(source) ? [] : [present(source)];
}

function numberOf(option: string, given: unknown, fallback: number): number {
  const number = isNothing(given) ? fallback : Number(present(given));
  if (!Number.isNaN(number)) return number;
  throw new Error(`The ${option} of s.iterator() must be a number.`);
}

/** The indexes, or with no list the numbers, that the options ask for. */
function positionsFor(options: IteratorOptions, length: number | undefined): number[] {
  const step = numberOf('step', options.step, 1);
  if (!Number.isInteger(step) || step === 0)
    throw new Error('The step of s.iterator() must be a whole number other than 0.');
  let begin = numberOf('begin', options.begin, 0);
  let end = numberOf('end', options.end, step < 0 ? 0 : (length ?? 0) - 1);
  if (length !== undefined) {
    // Positions outside the list are skipped, not walked through.
    const outside = step > 0 ? -begin : begin - (length - 1);
    if (outside > 0) begin += Math.ceil(outside / Math.abs(step)) * step;
    end = step > 0 ? Math.min(end, length - 1) : Math.max(end, 0);
  } else if ((end - begin) / step >= MOST_COUNTED) {
    throw new Error(
      `s.iterator() counts through at most ${MOST_COUNTED} numbers, not from ${begin} to ${end}.`,
    );
  }
  const positions: number[] = [];
  const count = Math.floor((end - begin) / step) + 1;
  for (let turn = 0; turn < count; turn++) positions.push(begin + turn * step);
  return positions;
}

function listFor(source: unknown): readonly unknown[] {
  if (Array.isArray(source)) return source;
  return entriesOf(isDictionary(source) ? new Map(Object.entries(source)) : source);
}

function turnsFor(page: Page, options: IteratorOptions): Turn[] {
  const list = 'value' in options ? listFor(page.resolve(options.value)) : undefined;
  // On a list, Struts heeds `end` and `step` only with `begin`.
  const takesAll = page.struts !== undefined && list !== undefined && isNothing(options.begin);
  const positions = positionsFor(takesAll ? NO_ATTRIBUTES : options, list?.length);
  const isRow = (at: number): boolean =>
    list === undefined || (at in list && (list[at] !== null || !isGap(list, at)));
  let total = 0;
  for (const at of positions) if (isRow(at)) total++;
  const turns: Turn[] = [];
  for (let index = 0; index < positions.length; index++) {
    const at = positions[index]!;
    if (isRow(at)) turns.push(new Turn(list === undefined ? at : list[at], index, turns.length + 1, total));
  }
  return turns;
}

/** Each item is on top of the value stack for the length of its turn. */
export function* iterate(page: Page, options: IteratorOptions): Generator<IteratorStatus, void> {
  const { valueStack } = page.invocation;
  const { var: name = options.id, status } = options;
  const outer = status === undefined ? undefined : valueStack.variable(status);
  try {
    for (const turn of turnsFor(page, options)) {
      if (name !== undefined) valueStack.set(name, turn.item);
      if (status !== undefined) valueStack.set(status, turn);
      valueStack.push(turn.item);
      try {
        yield turn;
      } finally {
        valueStack.pop();
      }
    }
  } finally {
    // A loop within a loop may use the same name.
    if (status !== undefined && (outer !== undefined || page.struts !== undefined))
      valueStack.set(status, outer);
  }
}

/** Gives a promise only if the body does. */
export function runTurns(
  turns: Generator<IteratorStatus, void>,
  body: (item: unknown, status: IteratorStatus) => unknown,
): MaybePromise<void> {
  const goOn = (): MaybePromise<void> => {
    for (let turn = turns.next(); turn.done !== true; turn = turns.next()) {
      const outcome = body(turn.value.item, turn.value);
      if (outcome instanceof Promise) return outcome.then(goOn);
    }
  };
  return andFinally(goOn, () => void turns.return());
}
