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
  readonly root: Bean;
  readonly hops: readonly Hop[];
  /** The last property on the way, with its class. */
  readonly field: Field;
  readonly owner: Type<object>;
  readonly highestIndex: number;
  /** In a target that serves every row: where the row's index begins in the name. */
  readonly rowAt: number | undefined;
  /** No other name with this mark touches the same value, so among such names order does not matter. */
  readonly independent: boolean;
}

/** Why a name leads nowhere. */
export type Refusal = string;

export const NOT_BINDABLE: Refusal = 'no bindable property has that name';

/** As a hop's key: the index is the one in the name at hand. */
export const ANY_ROW = -1;

const ZERO = 0x30;
const INDEX = /^\d+$/;
/** Harmless in a Map, but code that copies the entries into an object would meet its prototype. */
const UNSAFE_KEYS = new Set(['__proto__', 'constructor']);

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
      hops.push({ holder: 'bean', key: field.name, shape: field.shape });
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
    hops,
    field: last!.field,
    owner: last!.owner,
    highestIndex,
    rowAt: undefined,
    independent: shape.kind === 'scalar' && spelling === name,
  };
}

export function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9;
}

/** The index that `ANY_ROW` stands for in this name. */
export function rowOf({ rowAt }: Target, name: string): number {
  if (rowAt === undefined) return ANY_ROW;
  let row = 0;
  for (let at = rowAt; isDigit(name.charCodeAt(at)); at++) row = row * 10 + name.charCodeAt(at) - ZERO;
  return row;
}
