import { SafeHtml } from '../../action/html.js';
import { NUMBER } from '../../binding/scalars.js';
import { isNothing } from '../../support/classes.js';
import type { Attributes } from '../tags/element.js';
import type { Page } from '../tags/page.js';
import { interned } from './interned.js';
import type { Place } from './place.js';
import { standIn } from './stencil.js';

const NEEDS_CARE = /["&'<>\r\n]/;
const NEEDS_CARE_IN_EMAIL = /["&'<>\r\n\P{ASCII}]/u;
const NEEDS_CARE_IN_NUMBER = /\D/;
const MOST_ROWS = 1000;
const VALUE = standIn(0);
const TEXT_TAGS = new Set(['textfield', 'hidden', 'textarea', 'label']);

/**
 * Most fields are a plain value in a page without errors. For those, each row's markup is kept in two halves,
 * and a request only puts the value between them. A checkbox is kept whole, ticked and not.
 */
export class Shortcut {
  readonly #isCheckbox: boolean;
  readonly #needsCare: RegExp;
  /** Two for each row. */
  readonly #halves: string[] = [];

  private constructor(private readonly place: Place) {
    this.#isCheckbox = place.tag === 'checkbox';
    const inText = place.box?.type === 'email' ? NEEDS_CARE_IN_EMAIL : NEEDS_CARE;
    this.#needsCare = place.property.scalar === NUMBER ? NEEDS_CARE_IN_NUMBER : inText;
  }

  /** Nothing for a place whose markup depends on more than its row and its value. */
  static of(place: Place): Shortcut | undefined {
    const { tag, box, theme, property } = place;
    const showsValue = tag === 'checkbox' ? !place.hasFieldValue : TEXT_TAGS.has(tag) && box?.kind !== 'date';
    const isPlain =
      place.openOptions.length === 0 && place.format === undefined && property.scalar?.write === undefined;
    return showsValue && isPlain && theme.wrapsAlike ? new Shortcut(place) : undefined;
  }

  /** Nothing when the field must go the long way. */
  write(page: Page, options: Attributes, name: string, row: number): SafeHtml | undefined {
    const { place } = this;
    const { property } = place;
    if (!page.isUntouched(name, property) || (2 * row >= this.#halves.length && !this.#addRow(page, row)))
      return undefined;
    const given = place.hasValue ? options.value : undefined;
    const value = given !== undefined || name === '' ? given : property.path.read(page, name, row);
    const markup = this.#isCheckbox ? this.#checkbox(value, row) : this.#box(value, row);
    if (markup === undefined || (place.countsId && !page.ids.claim(property.id, row))) return undefined;
    if (place.showsKeyedRows) page.shownLists.note(property, name, row);
    return new SafeHtml(markup);
  }

  #box(value: unknown, row: number): string | undefined {
    const halves = this.#halves;
    if (typeof value === 'string')
      return this.#needsCare.test(value) ? undefined : halves[2 * row]! + value + halves[2 * row + 1]!;
    if (isNothing(value)) return halves[2 * row]! + halves[2 * row + 1]!;
    return Number.isSafeInteger(value)
      ? halves[2 * row]! + (value as number) + halves[2 * row + 1]!
      : undefined;
  }

  #checkbox(value: unknown, row: number): string | undefined {
    return typeof (value ?? false) === 'boolean'
      ? this.#halves[2 * row + (value === true ? 1 : 0)]
      : undefined;
  }

  /** Rows are added in order, and a gap among them is filled. */
  #addRow(page: Page, row: number): boolean {
    const [unticked, ticked] = this.place.stencils;
    for (let next = this.#halves.length / 2; next <= row && row < MOST_ROWS; next++) {
      const halves = this.#isCheckbox
        ? [unticked!.inRow(next, 'true'), ticked!.inRow(next, 'true')]
        : unticked!.inRow(next, VALUE).split(VALUE);
      if (halves.length !== 2 || !page.places.cache.spare(halves[0]!.length + halves[1]!.length + 64)) break;
      this.#halves.push(...halves.map(interned));
    }
    return 2 * row < this.#halves.length;
  }
}
