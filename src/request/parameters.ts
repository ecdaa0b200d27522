import type { ActionParameters } from '../action/action-context.js';
import { pathIdentity } from './path.js';

/**
 * What is known of a value beyond its text.
 * - `machine`: from JSON or a number box, so not in the user's locale.
 * - `static`: from the configuration, and already bound.
 * - `unticked`: stands for one checkbox that sent nothing; `unticked-group` for several.
 */
export type Hint = 'machine' | 'static' | 'unticked' | 'unticked-group';

export const MARKER_PREFIX = '__';
export const CHECKBOX_MARKER = '__checkbox_';
export const MULTISELECT_MARKER = '__multiselect_';
export const NUMBER_MARKER = '__number_';
export const METHOD_PREFIX = 'method:';
export const TOKEN_NAME_FIELD = 'struts.token.name';

const ANY_MARKER = /^__[a-z]+_/;
const NO_VALUES: readonly string[] = Object.freeze([]);

/** A name with no values means "nothing": an empty list, or no value. */
export class Parameters implements ActionParameters {
  readonly #values = new Map<string, readonly string[]>();
  #hints: Map<string, Hint> | undefined;
  /** Most requests have none, which spares the interceptors that look for them. */
  hasMarkers = false;

  get size(): number {
    return this.#values.size;
  }

  get(name: string): string | undefined {
    return this.#values.get(name)?.[0];
  }

  getAll(name: string): readonly string[] {
    return this.#values.get(name) ?? NO_VALUES;
  }

  set(name: string, value: string | readonly string[], hint?: Hint): void {
    this.#values.set(name, typeof value === 'string' ? [value] : value);
    if (hint === undefined) this.#hints?.delete(name);
    else this.setHint(name, hint);
    if (name.startsWith(MARKER_PREFIX)) this.hasMarkers = true;
  }

  /** Deletes every spelling of the name, what is below it and its markers, so that none can outvote another value. */
  deletePath(name: string): void {
    const identity = `${pathIdentity(name)}\0`;
    for (const other of this.#values.keys()) {
      if (`${pathIdentity(other.replace(ANY_MARKER, ''))}\0`.startsWith(identity)) this.delete(other);
    }
  }

  append(name: string, values: readonly string[], hint?: Hint): void {
    const earlier = this.#values.get(name);
    this.set(name, earlier === undefined ? values : earlier.concat(values), hint);
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  delete(name: string): void {
    this.#values.delete(name);
    this.#hints?.delete(name);
  }

  keys(): string[] {
    return [...this.#values.keys()];
  }

  hintOf(name: string): Hint | undefined {
    return this.#hints?.get(name);
  }

  setHint(name: string, hint: Hint): void {
    (this.#hints ??= new Map()).set(name, hint);
  }

  /** Removes the markers with this prefix, and gives the field and the values of each. */
  takeMarkers(prefix: string): (readonly [field: string, values: readonly string[]])[] {
    if (!this.hasMarkers && prefix.startsWith(MARKER_PREFIX)) return [];
    const markers = [...this.#values].filter(([name]) => name.startsWith(prefix));
    for (const [name] of markers) this.delete(name);
    return markers.map(([name, values]) => [name.slice(prefix.length), values]);
  }
}
