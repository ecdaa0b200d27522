import { limitExceeded, type Limits } from '../action/limits.js';
import { isNothing, isObject, type Bag } from '../support/classes.js';
import { isPromise } from '../support/maybe-promise.js';
import { remember } from '../support/memo.js';
import { StillLoading } from './lazy-relations.js';
import { ListGaps } from './list-gaps.js';
import type { Shape } from './shapes.js';
import { keyOf, type Hop, type Target } from './targets.js';

/** A property would not take its value: its setter threw, or it has none. */
export class SetterError {
  constructor(readonly cause: unknown) {}
}

/** Walks and grows an object graph along a target's hops, within the limits. */
export class GraphWriter {
  #created = 0;
  /** A set has no indexes, so it is bound as a list and refilled at the end. */
  #sets: Map<Set<unknown>, unknown[]> | undefined;
  /** The items of a list by their key property. */
  #lookups: Map<object, Map<string, unknown>> | undefined;
  /** What is behind the promises that properties hold. */
  #loaded: Map<object, Map<string, unknown>> | undefined;
  #gaps: ListGaps | undefined;

  constructor(private readonly limits: Limits) {}

  /**
   * The object that holds the last hop's value, with everything on the way to it created. Undefined if
   * something that is absent is not to be created: a looked-up item, or with `sparing` an optional object.
   */
  holderOf(root: object, { hops, highestIndex }: Target, row: number, sparing = false): object | undefined {
    const highest = Math.max(highestIndex, row);
    if (highest > this.limits.listIndex)
      throw limitExceeded(this.limits, 'listIndex', `The index ${highest} is too high`);
    let holder = root;
    for (let index = 0; index < hops.length - 1; index++) {
      const hop = hops[index]!;
      let next = this.read(holder, hop, row);
      if (isNothing(next)) {
        if (sparing && hop.shape.kind === 'bean' && hop.field?.optional === true) return undefined;
        if (hop.holder === 'lookup' && hop.collection!.createIfNull !== true) return undefined;
        this.write(holder, hop, row, this.create(hop.shape));
        // A setter may have kept a copy.
        next = this.read(holder, hop, row);
      }
      if (!isObject(next))
        throw new SetterError(new TypeError(`${hop.key} does not hold the object that its type declares.`));
      holder = next;
    }
    return holder;
  }

  /** The value at the end of the hops. Nothing is created. */
  peek(root: object, hops: readonly Hop[], row: number): unknown {
    return hops.reduce<unknown>(
      (holder, hop) => (isObject(holder) ? this.read(holder, hop, row) : undefined),
      root,
    );
  }

  /** Throws `StillLoading` where the property holds a promise. */
  read(holder: object, hop: Hop, row: number): unknown {
    const kind = hop.holder;
    const key = keyOf(hop, row);
    if (kind === 'bean') return this.#property(holder, key as string, hop.field!.lazy);
    if (kind === 'lookup') return this.#lookup(holder, hop).get(String(key));
    if (kind !== 'map') return this.#itemsOf(holder)[key as number];
    if (holder instanceof Map) return holder.get(key);
    return Object.hasOwn(holder, key) ? (holder as Bag)[key] : undefined;
  }

  write(holder: object, hop: Hop, row: number, value: unknown): void {
    const kind = hop.holder;
    const key = keyOf(hop, row);
    if (kind === 'bean') {
      this.#setProperty(holder, key as string, value, hop.field!.lazy);
    } else if (kind === 'map') {
      this.count(1);
      if (holder instanceof Map) holder.set(key, value);
      else (holder as Bag)[key] = value;
    } else if (kind === 'lookup') {
      this.#setProperty(value as object, hop.collection!.keyProperty!, key, false);
      this.#lookup(holder, hop).set(String(key), value);
      this.#itemsOf(holder).push(value);
    } else {
      const items = this.#itemsOf(holder);
      this.count(Math.max(0, (key as number) + 1 - items.length));
      if (items.length < (key as number)) (this.#gaps ??= new ListGaps()).skipFrom(items, items.length);
      while (items.length < (key as number)) items.push(null);
      if (isNothing(value)) this.claim(holder, hop, row);
      items[key as number] = value ?? null;
    }
  }

  /** For a slot that the request named and left without a value. */
  claim(holder: object, hop: Hop, row: number): void {
    if (hop.holder === 'list' || hop.holder === 'set')
      (this.#gaps ??= new ListGaps()).claim(this.#itemsOf(holder), keyOf(hop, row) as number);
  }

  create(shape: Shape): object {
    this.count(1);
    if (shape.kind === 'bean') return new shape.type();
    if (shape.kind === 'map') return shape.record === true ? {} : new Map();
    return shape.kind === 'set' ? new Set() : [];
  }

  count(elements: number): void {
    this.#created += elements;
    if (this.#created > this.limits.elements)
      throw limitExceeded(this.limits, 'elements', 'The request creates too many elements');
  }

  finish(): void {
    const [sets, gaps] = [this.#sets, this.#gaps];
    this.#sets = this.#gaps = this.#lookups = this.#loaded = undefined;
    gaps?.mark(this.limits);
    for (const [set, items] of sets ?? []) {
      set.clear();
      for (const item of items) if (!isNothing(item)) set.add(item);
    }
  }

  #property(holder: object, name: string, lazy: boolean): unknown {
    const loaded = this.#loaded?.get(holder);
    if (loaded?.has(name) === true) return loaded.get(name);
    const value = (holder as Bag)[name];
    if (Array.isArray(value) || !(lazy ? isPromise(value) : value instanceof Promise)) return value;
    throw new StillLoading(this.#load(holder, name, value));
  }

  async #load(holder: object, name: string, promise: unknown): Promise<void> {
    this.#keep(holder, name, await promise);
  }

  #setProperty(holder: object, name: string, value: unknown, declaredLazy: boolean): void {
    const lazy = declaredLazy || this.#loaded?.get(holder)?.has(name) === true;
    try {
      (holder as Bag)[name] = lazy ? Promise.resolve(value) : value;
    } catch (error) {
      throw new SetterError(error);
    }
    if (lazy) this.#keep(holder, name, value);
  }

  #keep(holder: object, name: string, value: unknown): void {
    remember((this.#loaded ??= new Map<object, Map<string, unknown>>()), holder, () => new Map()).set(
      name,
      value,
    );
  }

  #itemsOf(holder: object): unknown[] {
    if (Array.isArray(holder)) return holder;
    if (!(holder instanceof Set))
      throw new SetterError(
        new TypeError('Its type declares a list, but it holds neither an array nor a Set.'),
      );
    return remember((this.#sets ??= new Map<Set<unknown>, unknown[]>()), holder, () => [...holder]);
  }

  #lookup(holder: object, { collection }: Hop): Map<string, unknown> {
    return remember((this.#lookups ??= new Map<object, Map<string, unknown>>()), holder, () => {
      const items = this.#itemsOf(holder).filter(isObject).reverse();
      return new Map(items.map((item) => [String(item[collection!.keyProperty!]), item]));
    });
  }
}
