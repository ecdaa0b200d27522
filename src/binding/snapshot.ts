import { isObject, type Bag } from '../support/classes.js';
import { entriesIn } from './entries.js';
import type { Root } from './roots.js';
import type { Bean, Shape } from './shapes.js';

function keepCollection(collection: object): () => void {
  if (collection instanceof Map) {
    const entries = [...(collection as Map<unknown, unknown>)];
    return () => {
      collection.clear();
      for (const [key, item] of entries) collection.set(key, item);
    };
  }
  if (collection instanceof Set) {
    const items = [...(collection as Set<unknown>)];
    return () => {
      collection.clear();
      for (const item of items) collection.add(item);
    };
  }
  if (!Array.isArray(collection)) return keepProperties(collection as Bag, []);
  const items = [...(collection as unknown[])];
  return () => {
    collection.length = items.length;
    items.forEach((item, index) => (collection[index] = item));
  };
}

/** Own properties first: behind most setters there is one, and then the setter need not be asked. */
function keepProperties(object: Bag, accessors: readonly string[]): () => void {
  const own = { ...object };
  const values = [...Object.entries(own), ...accessors.map((name) => [name, object[name]] as const)];
  return () => {
    for (const name of Object.keys(object)) if (!Object.hasOwn(own, name)) delete object[name];
    for (const [name, value] of values) if (!Object.is(object[name], value)) Reflect.set(object, name, value);
  };
}

/** The state of everything that binding can reach, to go back to. */
export class Snapshot {
  readonly #restorers = new Map<object, () => void>();

  /** What it already holds keeps its earlier state. The action's own properties die with the request, and are left out. */
  add(roots: readonly Root[]): void {
    const seen = new Set<object>();
    const action = roots.at(-1)!;
    if (roots.length > 1) this.#visit(roots[0]!.object, roots[0]!.plan, seen);
    this.#visitFields(action.object as Bag, action.plan, seen);
  }

  restore(): void {
    for (const restore of this.#restorers.values()) restore();
  }

  #visit(value: unknown, shape: Shape, seen: Set<object>): void {
    if (!isObject(value) || shape.kind === 'scalar' || seen.has(value)) return;
    seen.add(value);
    const isNew = !this.#restorers.has(value);
    if (shape.kind === 'bean') {
      const bean = shape.narrow(value);
      const accessors = [...bean.fields.values()].filter(({ accessor, lazy }) => accessor && !lazy);
      if (isNew)
        this.#restorers.set(
          value,
          keepProperties(
            value,
            accessors.map(({ name }) => name),
          ),
        );
      this.#visitFields(value, bean, seen);
    } else {
      if (isNew) this.#restorers.set(value, keepCollection(value));
      for (const [, item] of entriesIn(value)) this.#visit(item, shape.item, seen);
    }
  }

  #visitFields(holder: Bag, { fields }: Bean, seen: Set<object>): void {
    // A session cannot hold a promise, so nothing is behind one that would need restoring.
    for (const { name, shape, lazy } of fields.values())
      if (shape.kind !== 'scalar' && !lazy) this.#visit(holder[name], shape, seen);
  }
}
