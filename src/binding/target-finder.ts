import { isObject } from '../support/classes.js';
import type { Root } from './roots.js';
import type { Bean } from './shapes.js';
import type { TargetCache } from './target-cache.js';
import {
  NOT_BINDABLE,
  dependsOnObjects,
  findTarget,
  rowOf,
  ANY_ROW,
  type Hop,
  type Refusal,
  type Target,
} from './targets.js';

/** Reads what is at the end of some hops. */
export type Peek = (root: object, hops: readonly Hop[], row: number) => unknown;

function byObjects(
  { object, plan }: Root,
  name: string,
  found: Target | Refusal,
  peek: Peek,
): Target | Refusal {
  const narrow = (declared: Bean, hops: readonly Hop[], row = ANY_ROW): Bean => {
    const held = peek(object, hops, row);
    return isObject(held) ? declared.narrow(held) : declared;
  };
  if (typeof found === 'string') return findTarget(plan, name, false, narrow);
  const { hops } = found;
  const row = rowOf(found, name);
  const meetsSubclass = hops.some(
    ({ shape }, index) =>
      shape.kind === 'bean' &&
      index < hops.length - 1 &&
      narrow(shape, hops.slice(0, index + 1), row) !== shape,
  );
  return meetsSubclass ? findTarget(plan, name, false, narrow) : found;
}

/**
 * The target in the first root that declares the name, or why none does. With `peek`, an object of a
 * subclass is bound by its own plan; without, an answer that such an object could change comes first.
 */
export function targetIn(
  roots: readonly Root[],
  name: string,
  cache: TargetCache,
  peek?: Peek,
): Target | Refusal {
  let refusal = NOT_BINDABLE;
  for (let index = 0; index < roots.length; index++) {
    const root = roots[index]!;
    let found = cache.find(root.plan, name);
    if (dependsOnObjects(found)) {
      if (peek === undefined) return found;
      found = byObjects(root, name, found, peek);
    }
    if (typeof found !== 'string') return found;
    if (refusal === NOT_BINDABLE) refusal = found;
  }
  return refusal;
}

export function rootOf(roots: readonly Root[], target: Target): Root {
  return roots[0]!.plan === target.root ? roots[0]! : roots[1]!;
}
