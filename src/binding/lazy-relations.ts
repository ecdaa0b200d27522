import { isObject, type Bag } from '../support/classes.js';
import { keepLoaded } from '../support/lazy-values.js';
import { andThen, inTurn, isPromise, type MaybePromise } from '../support/maybe-promise.js';
import { entriesIn } from './entries.js';
import type { Root } from './roots.js';
import { anyField, innermost, type Field, type Shape } from './shapes.js';

/**
 * Thrown where binding meets a promise. Whoever catches it waits, and tries the same step again. So the
 * steps stay synchronous for the requests that meet none, which are nearly all.
 */
export class StillLoading {
  constructor(readonly loading: Promise<void>) {}
}

/** Runs a step that may meet promises, until it meets none. */
export function whenLoaded<T>(step: () => MaybePromise<T>): MaybePromise<T> {
  try {
    return step();
  } catch (error) {
    if (error instanceof StillLoading) return error.loading.then(() => whenLoaded(step));
    throw error;
  }
}

const holdsLazy = anyField(({ lazy }) => lazy);

function mayHoldLazy(shape: Shape): boolean {
  const inner = innermost(shape);
  return inner.kind === 'bean' && holdsLazy(inner);
}

/** @param trail Relations that lead back and forth load new objects for ever, so each is followed once on a path. */
function load(value: unknown, shape: Shape, trail: readonly Field[], seen: Set<object>): MaybePromise<void> {
  if (!isObject(value) || shape.kind === 'scalar' || seen.has(value)) return undefined;
  seen.add(value);
  if (shape.kind !== 'bean')
    return inTurn(entriesIn(value), ([, item]) => load(item, shape.item, trail, seen));
  const fields = [...shape.narrow(value).fields.values()];
  return inTurn(fields, (field) => {
    if (field.lazy ? trail.includes(field) : !mayHoldLazy(field.shape)) return undefined;
    const held = (value as Bag)[field.name];
    if (!isPromise(held)) return load(held, field.shape, trail, seen);
    return andThen(Promise.resolve(held), (loaded) => {
      keepLoaded(value, field.name, loaded);
      return load(loaded, field.shape, [...trail, field], seen);
    });
  });
}

/** Loads the bindable lazy relations, since tags cannot wait. */
export function loadLazyRelations(roots: readonly Root[]): MaybePromise<void> {
  const seen = new Set<object>();
  return inTurn(roots, ({ object, plan }) => load(object, plan, [], seen));
}
