import { limitExceeded, type Limits } from '../action/limits.js';
import { isNothing, type Bag } from '../support/classes.js';
import { remember } from '../support/memo.js';
import type { Shape } from './plans.js';
import { ANY_ROW, type Hop, type Target } from './targets.js';

function keyOf({ key }: Hop, row: number): string | number {
  return key === ANY_ROW ? row : key;
}

/** Walks and grows an object graph along a target's hops, within the limits. */
export class GraphWriter {
  #created = 0;
  /** A set has no indexes, so it is bound as a list and refilled at the end. */
  #sets: Map<Set<unknown>, unknown[]> | undefined;

  constructor(private readonly limits: Limits) {}

  /** The object that holds the last hop's value, with everything on the way to it created. */
  holderOf(root: object, { hops, highestIndex }: Target, row: number): object {
    const highest = Math.max(highestIndex, row);
    if (highest > this.limits.listIndex)
      throw limitExceeded(this.limits, 'listIndex', `The index ${highest} is too high`);
    let holder = root;
    for (let index = 0; index < hops.length - 1; index++) {
      const hop = hops[index]!;
      let next = this.read(holder, hop, row);
      if (isNothing(next)) {
        this.write(holder, hop, row, this.#create(hop.shape));
        // A setter may have kept a copy.
        next = this.read(holder, hop, row);
      }
      holder = next as object;
    }
    return holder;
  }

  read(holder: object, hop: Hop, row: number): unknown {
    const kind = hop.holder;
    const key = keyOf(hop, row);
    if (kind === 'bean') return (holder as Bag)[key];
    if (kind === 'list') return (holder as unknown[])[key as number];
    if (kind === 'set') return this.#itemsOf(holder as Set<unknown>)[key as number];
    if (holder instanceof Map) return holder.get(key);
    return Object.hasOwn(holder, key) ? (holder as Bag)[key] : undefined;
  }

  write(holder: object, hop: Hop, row: number, value: unknown): void {
    const kind = hop.holder;
    const key = keyOf(hop, row);
    if (kind === 'bean') {
      (holder as Bag)[key] = value;
    } else if (kind === 'map') {
      this.count(1);
      if (holder instanceof Map) holder.set(key, value);
      else (holder as Bag)[key] = value;
    } else {
      const items = kind === 'set' ? this.#itemsOf(holder as Set<unknown>) : (holder as unknown[]);
      this.count(Math.max(0, (key as number) + 1 - items.length));
      while (items.length < (key as number)) items.push(null);
      items[key as number] = value ?? null;
    }
  }

  count(elements: number): void {
    this.#created += elements;
    if (this.#created > this.limits.elements)
      throw limitExceeded(this.limits, 'elements', 'The request creates too many elements');
  }

  finish(): void {
    if (this.#sets === undefined) return;
    for (const [set, items] of this.#sets) {
      set.clear();
      for (const item of items) if (!isNothing(item)) set.add(item);
    }
    this.#sets = undefined;
  }

  #itemsOf(set: Set<unknown>): unknown[] {
    return remember((this.#sets ??= new Map<Set<unknown>, unknown[]>()), set, () => [...set]);
  }

  #create(shape: Shape): object {
    this.count(1);
    if (shape.kind === 'bean') return new shape.type();
    if (shape.kind === 'map') return new Map();
    return shape.kind === 'set' ? new Set() : [];
  }
}
