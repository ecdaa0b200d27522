import type { Type } from '@nestjs/common';
import { parsePath } from '../request/path.js';
import { remember } from '../support/memo.js';
import { detached } from '../support/text.js';
import type { Bean, Field, Shape } from './plans.js';

/** One step of a name: what holds the value, under which key, and what the value is. */
export interface Hop {
  readonly holder: 'bean' | 'list' | 'set' | 'map';
  readonly key: string | number;
  readonly shape: Shape;
}

/** Where a parameter's name leads in a plan. */
export interface Target {
  readonly root: Bean;
  readonly hops: readonly Hop[];
  /** The last property on the way, with its class. */
  readonly field: Field;
  readonly owner: Type<object>;
  readonly highestIndex: number;
  /** No other name with this mark touches the same value, so among such names order does not matter. */
  readonly independent: boolean;
}

/** Why a name leads nowhere. */
export type Refusal = string;

export const NOT_BINDABLE: Refusal = 'no bindable property has that name';

const INDEX = /^\d+$/;
/** Harmless in a Map, but code that copies the entries into an object would meet its prototype. */
const UNSAFE_KEYS = new Set(['__proto__', 'constructor']);

/** Shared, so that the targets of a large table stay small enough for the processor's cache. */
const fieldHops = new WeakMap<Field, Hop>();

/** Follows the declared plan and never the objects, so a name can reach nothing that was not declared. */
export function findTarget(root: Bean, name: string, ignoreDepth = false): Target | Refusal {
  const steps = parsePath(name);
  if (steps === undefined) return 'the name is not a property path';
  const hops: Hop[] = [];
  let shape: Shape = root;
  let last: Pick<Target, 'field' | 'owner'> | undefined;
  let highestIndex = -1;
  // The one plain spelling of a way through fields and lists; any other way leaves it behind.
  let spelling = '';
  for (const [index, step] of steps.entries()) {
    if (shape.kind === 'scalar') return 'the name goes on past a plain value';
    if (shape.kind === 'bean') {
      const field: Field | undefined = shape.fields.get(step);
      if (field === undefined) return NOT_BINDABLE;
      if (!ignoreDepth && steps.length - 1 - index > field.depth)
        return `the name is deeper than the depth of ${step}`;
      last = { field, owner: shape.type };
      hops.push(remember(fieldHops, field, () => ({ holder: 'bean', key: field.name, shape: field.shape })));
      if (!field.accessor) spelling += index === 0 ? step : `.${step}`;
    } else if (shape.kind === 'map') {
      if (UNSAFE_KEYS.has(step)) return `${step} cannot be a key`;
      hops.push({ holder: 'map', key: step, shape: shape.item });
    } else {
      if (!INDEX.test(step)) return 'a list needs a number as its index';
      hops.push({ holder: shape.kind, key: Number(step), shape: shape.item });
      highestIndex = Math.max(highestIndex, Number(step));
      if (shape.kind === 'list') spelling += `[${Number(step)}]`;
    }
    shape = hops[index]!.shape;
  }
  return {
    root,
    // A copy has none of the spare room that push() leaves.
    hops: hops.slice(),
    field: last!.field,
    owner: last!.owner,
    highestIndex,
    independent: shape.kind === 'scalar' && spelling === name,
  };
}

/** Room for every name of a table of 1,000 rows, a few times over. */
const MOST_CACHED = 32_768;

interface Entry {
  readonly name: string;
  readonly target: Target;
  /** The name that was asked for after this one, the last time. */
  next: Entry | undefined;
}

/** Remembers accepted names. Requests choose the names, so the whole cache is dropped when it is full. */
export class Targets {
  readonly #byBean = new Map<Bean, Map<string, Entry>>();
  #size = 0;
  #latest: Entry | undefined;

  find(root: Bean, name: string): Target | Refusal {
    if (root.fields.size === 0) return NOT_BINDABLE;
    // A form sends its names in the same order each time, and a large table's map outgrows the processor's cache.
    let entry = this.#latest?.next;
    if (entry === undefined || entry.target.root !== root || entry.name !== name) {
      entry = this.#byBean.get(root)?.get(name);
      if (entry === undefined) {
        const target = findTarget(root, name);
        if (typeof target === 'string' || target.hops.some((hop) => hop.holder === 'map')) return target;
        entry = this.#keep(detached(name), target);
      }
      if (this.#latest !== undefined) this.#latest.next = entry;
    }
    this.#latest = entry;
    return entry.target;
  }

  #keep(name: string, target: Target): Entry {
    if (++this.#size > MOST_CACHED) {
      this.#byBean.clear();
      this.#latest = undefined;
      this.#size = 1;
    }
    const entry = { name, target, next: undefined };
    remember(this.#byBean, target.root, () => new Map()).set(name, entry);
    return entry;
  }
}
