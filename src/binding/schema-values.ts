import { isNothing, isObject, isPlainObject, type Bag } from '../support/classes.js';
import { isGap, withoutGaps } from '../support/gaps.js';
import type { Outline } from '../validation/schema-outline.js';
import { entriesIn } from './entries.js';
import type { Bean, Collection, Shape } from './shapes.js';

/** A form has no way to send an empty list or object but to send nothing. */
export function standIn(shape: Shape): unknown {
  if (shape.kind === 'scalar') return undefined;
  if (shape.kind === 'set') return new Set();
  if (shape.kind === 'map' && shape.record !== true) return new Map();
  return shape.kind === 'list' ? [] : {};
}

function beanInput(held: Bag, { fields }: Bean, { properties, required }: Outline, created: boolean): Bag {
  const input: Bag = {};
  for (const [name, { shape }] of fields) {
    const outline = properties.get(name)!;
    let value = held[name];
    if (isNothing(value) && outline.nullable && (value === null || required.has(name))) {
      input[name] = null;
      continue;
    }
    // An object that must contain itself has no end, so one that was made up gets no others.
    const absent = isNothing(value);
    if (absent)
      value = required.has(name) && !(created && shape.kind === 'bean') ? standIn(shape) : undefined;
    if (value !== undefined) input[name] = schemaInput(value, shape, outline, absent);
  }
  return input;
}

/** What the schema is given: a copy of the properties that it declares, with no gaps, and no null that it does not take. */
export function schemaInput(
  held: unknown,
  shape: Shape,
  outline: Outline | undefined,
  created = false,
): unknown {
  if (held === null && outline?.nullable !== true) return undefined;
  if (!isObject(held) || shape.kind === 'scalar' || outline === undefined) return held;
  if (shape.kind === 'bean') return beanInput(held, shape, outline, created);
  const isMap = shape.kind === 'map' && shape.record !== true;
  const entries = (isMap && held instanceof Map ? [...(held as Map<string, unknown>)] : entriesIn(held))
    .filter(([key]) => !isGap(held, key as number))
    .map(([key, item]) => [key, schemaInput(item, shape.item, outline.item)] as const);
  if (shape.kind === 'map') return isMap ? new Map(entries) : Object.fromEntries(entries);
  const items = entries.map(([, item]) => item);
  return shape.kind === 'set' ? new Set(items) : items;
}

/** What a Map, a list or an object holds under the key. */
export function itemAt(holder: unknown, key: unknown): unknown {
  if (holder instanceof Map) return holder.get(key);
  return isObject(holder) ? holder[String(key)] : undefined;
}

function entriesWithOutput(held: unknown, output: unknown, { item }: Collection): unknown {
  const kept = ([key, value]: [unknown, unknown]): [unknown, unknown] => [
    key,
    withOutput(itemAt(held, key), value, item),
  ];
  if (output instanceof Map) return new Map([...output].map(kept));
  return isPlainObject(output) ? Object.fromEntries(Object.entries(output).map(kept)) : output;
}

function rowsWithOutput(held: unknown[], output: unknown[], { key, item }: Collection): unknown[] {
  if (key === undefined) {
    const rows = withoutGaps(held);
    // Once a transform has added or dropped rows, their places no longer say which is which.
    if (item.kind === 'scalar' || rows.length !== output.length) return output;
    return output.map((row, index) => withOutput(rows[index], row, item));
  }
  const keyed = new Map((held as Bag[]).map((row) => [row[key], row]));
  return output.map((row) =>
    isObject(row) && !isNothing(row[key]) ? withOutput(keyed.get(row[key]), row, item) : row,
  );
}

/**
 * The schema's output, as the property's new value. An object takes it in place: it may be the model, or a
 * loaded record whose id the schema does not mention.
 */
export function withOutput(held: unknown, output: unknown, shape: Shape): unknown {
  if (shape.kind === 'list' && Array.isArray(held) && Array.isArray(output))
    return rowsWithOutput(held, output, shape);
  if (shape.kind === 'set' && held instanceof Set && output instanceof Set)
    return new Set(rowsWithOutput([...held], [...output], shape));
  if (shape.kind === 'map' && shape.item.kind !== 'scalar') return entriesWithOutput(held, output, shape);
  if (shape.kind !== 'bean' || !isObject(held) || !isPlainObject(output) || Object.isFrozen(held))
    return output;
  // What was emptied stays so, since only then does saving the object clear it.
  for (const name of shape.fields.keys()) if (!(name in output) && !isNothing(held[name])) delete held[name];
  for (const [name, value] of Object.entries(output)) {
    const field = shape.fields.get(name);
    if (value === undefined && held[name] === null) continue;
    const next = field === undefined ? value : withOutput(held[name], value, field.shape);
    if (held[name] !== next) held[name] = next;
  }
  return held;
}
