import type { Field, FormTheme } from '../themes/form-theme.js';
import type { Choices } from './choices.js';
import { interned, keepable } from './interned.js';
import type { PlaceCache } from './places.js';
import { Stencil } from './stencil.js';

/** A list that is new this often in a row is the request's own, and is then only looked at now and again. */
const PATIENCE = 3;
const RETRY_EVERY = 64;

function areSame(kept: readonly unknown[], given: readonly unknown[]): boolean {
  if (kept.length !== given.length) return false;
  for (let index = 0; index < kept.length; index++) if (kept[index] !== given[index]) return false;
  return true;
}

/** The markup of one list's items. */
class KeptItems {
  readonly #keys: readonly unknown[];
  readonly #labels: readonly unknown[];
  readonly #values: readonly string[];
  readonly #indexes = new Map<string, number>();
  readonly #plain: readonly Stencil[];
  readonly #chosen: (Stencil | undefined)[] = [];
  /** All of them with none chosen, and where each ends. Of use only if they are alike in each row. */
  readonly #joined: string;
  readonly #ends: readonly number[];
  readonly #canSplice: boolean;

  constructor(
    choices: Choices,
    private readonly write: (choices: Choices, index: number, chosen: boolean) => string,
  ) {
    this.#keys = choices.keys.map(keepable);
    this.#labels = choices.labels.map(keepable);
    this.#values = choices.keys.map((_, index) => interned(choices.valueAt(index)));
    for (const [index, value] of this.#values.entries()) this.#indexes.set(value, index);
    const markups = this.#values.map((_, index) => write(choices, index, false));
    this.#plain = markups.map((markup) => new Stencil(markup));
    this.#joined = markups.join('');
    let end = 0;
    this.#ends = markups.map((markup) => (end += markup.length));
    this.#canSplice = this.#indexes.size === markups.length && !this.#plain.some((item) => item.hasHoles);
  }

  /** Roughly, in characters. */
  get size(): number {
    return 4 * this.#joined.length + 200 * this.#values.length;
  }

  holds({ keys, labels }: Choices): boolean {
    return areSame(this.#keys, keys) && areSame(this.#labels, labels);
  }

  fill(choices: Choices, fillings: readonly string[]): string {
    const { chosen } = choices;
    if (this.#canSplice && chosen.size <= 1) {
      const [value] = chosen;
      const index = value === undefined ? undefined : this.#indexes.get(value);
      if (index === undefined) return this.#joined;
      const item = this.#chosenItem(choices, index).fill(fillings);
      return this.#joined.slice(0, this.#ends[index - 1] ?? 0) + item + this.#joined.slice(this.#ends[index]);
    }
    let markup = '';
    for (let index = 0; index < this.#values.length; index++) {
      const item = chosen.has(this.#values[index]!) ? this.#chosenItem(choices, index) : this.#plain[index]!;
      markup += item.fill(fillings);
    }
    return markup;
  }

  #chosenItem(choices: Choices, index: number): Stencil {
    return (this.#chosen[index] ??= new Stencil(this.write(choices, index, true)));
  }
}

/** Keeps the items of the latest list at a place. Each request's list is compared with it, item by item. */
export class ItemStencils {
  #kept: KeptItems | undefined;
  #misses = 0;

  constructor(
    private readonly theme: FormTheme,
    private readonly field: Field,
    private readonly cache: PlaceCache,
  ) {}

  fill(choices: Choices, fillings: readonly string[]): string {
    const { theme, field } = this;
    if (choices.isPlain && this.#kept?.holds(choices) === true) {
      this.#misses = 0;
    } else if (choices.isPlain && (++this.#misses <= PATIENCE || this.#misses % RETRY_EVERY === 0)) {
      const before = this.#kept?.size ?? 0;
      this.#kept = new KeptItems(choices, this.#write);
      this.cache.spend(this.#kept.size - before);
    } else {
      return new Stencil(choices.markup(theme, field)).fill(fillings);
    }
    return this.#kept.fill(choices, fillings);
  }

  readonly #write = (choices: Choices, index: number, chosen: boolean): string =>
    this.theme.item(this.field, choices.itemAt(index, chosen));
}
