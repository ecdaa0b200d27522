import { remember } from './memo.js';

// By holder and not by promise: an ORM's getter gives a new promise each time.
const loaded = new WeakMap<object, Map<string, unknown>>();

export function keepLoaded(holder: object, property: string, value: unknown): void {
  remember(loaded, holder, () => new Map()).set(property, value);
}

/** What a lazy relation held when it was loaded for the page. Any other value is given back as it is. */
export function loadedValue(holder: object, property: string, value: unknown): unknown {
  if (!(value instanceof Promise)) return value;
  const values = loaded.get(holder);
  return values?.has(property) === true ? values.get(property) : value;
}
