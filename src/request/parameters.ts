import type { ActionParameters } from '../action/action-context.js';
import { firstStep, pathIdentity } from './path.js';

/**
 * What is known of a value beyond its text.
 * - `machine`: from JSON or a number box, so not in the user's locale.
 * - `static`: from the configuration, and already bound.
 * - `unticked`: stands for one checkbox that sent nothing; `unticked-group` for several.
 * - `rows`: no value, only word that the form showed this list.
 * - `json-list`, `json-object`: no value, but JSON had a list or an empty object there.
 */
export type Hint =
  'machine' | 'static' | 'unticked' | 'unticked-group' | 'rows' | 'json-list' | 'json-object';

const MARKER_PREFIX = '__';
export const CHECKBOX_MARKER = '__checkbox_';
export const MULTISELECT_MARKER = '__multiselect_';
export const NUMBER_MARKER = '__number_';
export const ROWS_MARKER = '__rows_';
export const METHOD_PREFIX = 'method:';
export const TOKEN_NAME_FIELD = 'struts.token.name';

const ANY_MARKER = /^__[a-z]+_/;
const NO_VALUES: readonly string[] = Object.freeze([]);

/** A lone value is kept bare: a list for each would be much of what a large form allocates. */
export type Texts = string | readonly string[];

export function listOf(texts: Texts): readonly string[] {
  return typeof texts === 'string' ? [texts] : texts;
}

export function isUnticked(hint: Hint | undefined): boolean {
  return hint === 'unticked' || hint === 'unticked-group';
}

/** The same for `rows[1]` and `rows[01]`, and for a field and its markers. */
function looseIdentity(name: string): string {
  return `${pathIdentity(name.replace(ANY_MARKER, '')).replace(/\0(0+)(?=\d)/g, '\0')}\0`;
}

/** A name with no values means "nothing": an empty list, or no value. */
export class Parameters implements ActionParameters {
  readonly #values = new Map<string, Texts>();
  #hints: Map<string, Hint> | undefined;
  /** The names that start as markers do, so that a look for one kind need not go through all names. */
  #markers: Set<string> | undefined;
  /** The first steps of the names that a JSON body gave. */
  jsonFields: ReadonlySet<string> | undefined;

  get size(): number {
    return this.#values.size;
  }

  get hasMarkers(): boolean {
    return this.#markers !== undefined && this.#markers.size > 0;
  }

  /** The keyed lists that the form showed, by its markers. */
  get shownLists(): string[] {
    return [...(this.#hints ?? [])].flatMap(([name, hint]) => (hint === 'rows' ? [name] : []));
  }

  get(name: string): string | undefined {
    const texts = this.#values.get(name);
    return typeof texts === 'string' ? texts : texts?.[0];
  }

  getAll(name: string): readonly string[] {
    return listOf(this.#values.get(name) ?? NO_VALUES);
  }

  set(name: string, value: string | readonly string[], hint?: Hint): void {
    this.#values.set(name, value);
    if (hint === undefined) this.#hints?.delete(name);
    else this.setHint(name, hint);
    if (name[0] === '_' && name[1] === '_') (this.#markers ??= new Set()).add(name);
  }

  /** Deletes every spelling of the name, what is below it and its markers, so that none can outvote another value. */
  deletePath(name: string): void {
    const identity = looseIdentity(name);
    for (const other of this.#values.keys()) {
      if (looseIdentity(other).startsWith(identity)) this.delete(other);
    }
  }

  /** For reading a request: the list is kept, and grows in place when the name comes again. */
  append(name: string, texts: string | string[], hint?: Hint): void {
    const earlier = this.#values.get(name);
    if (earlier === undefined) return this.set(name, texts, hint);
    const all = listOf(earlier) as string[];
    for (const text of listOf(texts)) all.push(text);
    this.set(name, all, hint ?? this.hintOf(name));
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  delete(name: string): void {
    this.#values.delete(name);
    this.#hints?.delete(name);
    this.#markers?.delete(name);
  }

  keys(): string[] {
    return [...this.#values.keys()];
  }

  /** In the order of `keys()`. */
  texts(): Texts[] {
    return [...this.#values.values()];
  }

  hintOf(name: string): Hint | undefined {
    return this.#hints?.get(name);
  }

  setHint(name: string, hint: Hint): void {
    (this.#hints ??= new Map()).set(name, hint);
  }

  isFromJson(name: string): boolean {
    return this.jsonFields?.has(firstStep(name)) === true;
  }

  /** Removes what the JSON body gave, and gives it with each name below `root`. */
  takeJsonUnder(root: string): Parameters {
    const taken = new Parameters();
    taken.jsonFields = new Set([firstStep(root)]);
    for (const [name, texts] of this.#values) {
      if (!this.isFromJson(name)) continue;
      taken.set(`${root}.${name}`, texts, this.hintOf(name));
      this.delete(name);
    }
    return taken;
  }

  /** Renames all at once, so that names may swap. A name with no new one is deleted. */
  rename(names: ReadonlyMap<string, string | undefined>): void {
    const moved = [...names].map(([from, to]) => [to, this.#values.get(from)!, this.hintOf(from)] as const);
    for (const name of names.keys()) this.delete(name);
    for (const [to, texts, hint] of moved) if (to !== undefined) this.append(to, [...listOf(texts)], hint);
  }

  /** Removes the markers with this prefix, and gives the field and the values of each. */
  takeMarkers(prefix: string): (readonly [field: string, values: readonly string[]])[] {
    const taken: [string, readonly string[]][] = [];
    const names = prefix.startsWith(MARKER_PREFIX) ? this.#markers : this.#values;
    if (names === undefined) return taken;
    for (const name of names.keys()) {
      if (!name.startsWith(prefix)) continue;
      taken.push([name.slice(prefix.length), this.getAll(name)]);
      this.delete(name);
    }
    return taken;
  }
}
