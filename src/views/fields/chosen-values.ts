import { isNothing, isObject } from '../../support/classes.js';
import type { Picker } from './choice-list.js';
import type { FieldValue } from './field-value.js';

const NONE: ReadonlySet<string> = new Set();
const NONSENSE = /^$|undefined|NaN/;
/** A shorter list is written out again sooner than it is looked up. */
const WORTH_KEEPING = 8;

/**
 * The value of the item with this key. A converter of objects is not for a key such as an id, which is
 * already what it reads.
 */
export function keyText(field: FieldValue, key: unknown): string {
  const { scalar, holdsObjects } = field.place.property;
  if (scalar?.write === undefined || isObject(key) || isNothing(key) || holdsObjects === false)
    return field.write(key, 'portable');
  const plain = field.page.invocation.display(key, 'portable');
  if (holdsObjects === true || isObject(field.sample)) return plain;
  // With no declared type and no value to go by, only the converter's answer tells what it is for.
  try {
    const text: unknown = field.write(key, 'portable');
    return typeof text === 'string' && !NONSENSE.test(text) ? text : plain;
  } catch {
    return plain;
  }
}

function addValue(
  values: Set<string>,
  field: FieldValue,
  value: unknown,
  keyOf: Picker | undefined,
): Set<string> {
  if (isNothing(value)) return values;
  values.add(
    keyOf !== undefined && isObject(value) ? keyText(field, keyOf(value)) : field.write(value, 'portable'),
  );
  // Binding takes an enum's names too, so a list may offer those.
  const name = field.place.property.memberNames?.get(value);
  return name === undefined ? values : values.add(name);
}

/** The values of the items that are chosen. @param keyOf Gives the key of a chosen object. */
export function chosenValues(field: FieldValue, keyOf?: Picker): ReadonlySet<string> {
  const { unbound, page, place } = field;
  const chosen = unbound ?? field.current;
  if (!Array.isArray(chosen) && !(chosen instanceof Set))
    return isNothing(chosen) ? NONE : addValue(new Set(), field, chosen, keyOf);
  const size = Array.isArray(chosen) ? chosen.length : chosen.size;
  // A checkbox in each row asks about the same list.
  const keeps = size >= WORTH_KEEPING && keyOf === undefined;
  const kept = keeps ? page.chosenLists.get(chosen) : undefined;
  if (kept?.size === size && kept.scalar === place.property.scalar) return kept.values;
  const values = new Set<string>(unbound);
  if (unbound === undefined) for (const value of chosen) addValue(values, field, value, keyOf);
  if (keeps) page.chosenLists.set(chosen, { size, scalar: place.property.scalar, values });
  return values;
}

export function isChosen(field: FieldValue, value: string): boolean {
  const isFlag = field.unbound === undefined && typeof field.current === 'boolean';
  return isFlag ? field.write(field.current, 'portable') === value : chosenValues(field).has(value);
}
