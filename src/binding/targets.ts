import type { Type } from '@nestjs/common';
import { parsePath } from '../request/path.js';
import type { Bean, Field, Shape } from './plans.js';

/** One step of a name: what holds the value, under which key, and what the value is. */
export interface Hop {
  readonly holder: 'bean' | 'list' | 'set' | 'map';
  readonly key: string | number;
  readonly shape: Shape;
}

/** Where a parameter's name leads in a plan. */
export interface Target {
  readonly hops: readonly Hop[];
  /** The last property on the way, with its class and name. */
  readonly field: Field;
  readonly owner: Type<object>;
  readonly property: string;
}

/** Why a name leads nowhere. */
export type Refusal = string;

export const NOT_BINDABLE: Refusal = 'no bindable property has that name';

const INDEX = /^\d+$/;
/** Harmless in a Map, but code that copies the entries into an object would meet its prototype. */
const UNSAFE_KEYS = new Set(['__proto__', 'constructor']);

/** Follows the declared plan and never the objects, so a name can reach nothing that was not declared. */
export function findTarget(root: Bean, name: string, ignoreDepth = false): Target | Refusal {
  const steps = parsePath(name);
  if (steps === undefined) return 'the name is not a property path';
  const hops: Hop[] = [];
  let shape: Shape = root;
  let last: Omit<Target, 'hops'> | undefined;
  for (const [index, step] of steps.entries()) {
    if (shape.kind === 'scalar') return 'the name goes on past a plain value';
    if (shape.kind === 'bean') {
      const field: Field | undefined = shape.fields.get(step);
      if (field === undefined) return NOT_BINDABLE;
      if (!ignoreDepth && steps.length - 1 - index > field.depth)
        return `the name is deeper than the depth of ${step}`;
      last = { field, owner: shape.type, property: step };
      hops.push({ holder: 'bean', key: step, shape: field.shape });
    } else if (shape.kind === 'map') {
      if (UNSAFE_KEYS.has(step)) return `${step} cannot be a key`;
      hops.push({ holder: 'map', key: step, shape: shape.item });
    } else {
      if (!INDEX.test(step)) return 'a list needs a number as its index';
      hops.push({ holder: shape.kind, key: Number(step), shape: shape.item });
    }
    shape = hops[index]!.shape;
  }
  return { hops, ...last! };
}

/** Room for every name of a table of 1,000 rows, a few times over. */
const MOST_CACHED = 32_768;

/** Remembers accepted names. Requests choose the names, so the whole cache is dropped when it is full. */
export class Targets {
  readonly #byBean = new Map<Bean, Map<string, Target>>();
  #size = 0;

  find(root: Bean, name: string): Target | Refusal {
    if (root.fields.size === 0) return NOT_BINDABLE;
    const known = this.#byBean.get(root)?.get(name);
    if (known !== undefined) return known;
    const target = findTarget(root, name);
    if (typeof target === 'string' || target.hops.some((hop) => hop.holder === 'map')) return target;
    if (++this.#size > MOST_CACHED) {
      this.#byBean.clear();
      this.#size = 1;
    }
    this.#byBean.set(root, (this.#byBean.get(root) ?? new Map<string, Target>()).set(name, target));
    return target;
  }
}
