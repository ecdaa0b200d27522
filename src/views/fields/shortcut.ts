import { SafeHtml, escapeHtml } from '../../action/html.js';
import { NUMBER } from '../../binding/scalars.js';
import { FROM_DATE_BOX } from '../../formats/date-text.js';
import { isNothing } from '../../support/classes.js';
import type { Attributes } from '../tags/element.js';
import type { Page } from '../tags/page.js';
import { interned } from './interned.js';
import type { Place } from './place.js';
import { standIn } from './stencil.js';

/** Most texts have none of these, and need one search only. */
const NOT_PLAIN = /[^ !#-%(-;=?-~]/;
const NEEDS_CARE = /[\r\n]/;
const NEEDS_CARE_IN_EMAIL = /[\r\n\P{ASCII}]/u;
const NOT_DIGIT = /\D/;
const MOST_ROWS = 1000;
const VALUE = standIn(0);
const TEXT_TAGS = new Set(['textfield', 'hidden', 'textarea']);

/**
 * Most fields are a plain value without errors. For those, each row's markup is kept in two halves,
 * and a request only puts the value between them. A checkbox is kept whole, ticked and not, and so is
 * a password box, which shows no value.
 */
export class Shortcut {
  readonly #isCheckbox: boolean;
  readonly #isDateBox: boolean;
  readonly #notPlain: RegExp;
  readonly #needsCare: RegExp;
  /** Two for each row. */
  readonly #halves: string[] = [];
  readonly #names: string[] = [];

  private constructor(private readonly place: Place) {
    this.#isCheckbox = place.tag === 'checkbox';
    this.#isDateBox = place.box?.kind === 'date';
    const inText = place.box?.type === 'email' ? NEEDS_CARE_IN_EMAIL : NEEDS_CARE;
    const isNumber = place.property.scalar === NUMBER;
    this.#notPlain = isNumber ? NOT_DIGIT : NOT_PLAIN;
    this.#needsCare = isNumber ? NOT_DIGIT : inText;
  }

  /** Nothing for a place whose markup depends on more than its row and its value. */
  static of(place: Place): Shortcut | undefined {
    const { tag, box, theme, property } = place;
    const isPlainBox = box?.kind !== 'date' || box.type === 'date';
    const showsValue = tag === 'checkbox' ? !place.hasFieldValue : TEXT_TAGS.has(tag) && isPlainBox;
    const isPlain =
      place.openOptions.length === 0 && place.format === undefined && property.scalar?.write === undefined;
    const isBlank = tag === 'password' && !place.stencils[0]!.showsValue;
    return (showsValue || isBlank) && isPlain && theme.wrapsAlike ? new Shortcut(place) : undefined;
  }

  /** Nothing when the field must go the long way. */
  write(page: Page, options: Attributes, row: number): SafeHtml | undefined {
    const { place } = this;
    const { property } = place;
    if (row >= this.#names.length && !this.#addRow(page, row)) return undefined;
    const name = this.#names[row]!;
    if (!page.isUntouched(name, property)) return undefined;
    const value = place.tag === 'password' ? undefined : this.#value(page, options, name, row);
    const markup = this.#isCheckbox
      ? this.#checkbox(value, row)
      : this.#isDateBox
        ? this.#dateBox(page, value, row)
        : this.#box(value, row);
    if (markup === undefined || (place.countsId && !page.ids.claim(property.id, row))) return undefined;
    if (place.showsKeyedRows) page.shownLists.note(property, name, row);
    return new SafeHtml(markup);
  }

  #value(page: Page, options: Attributes, name: string, row: number): unknown {
    const { hasValue, property } = this.place;
    const given = hasValue ? options.value : undefined;
    return given !== undefined || name === '' ? given : property.path.read(page, name, row);
  }

  #box(value: unknown, row: number): string | undefined {
    const halves = this.#halves;
    if (typeof value === 'string') {
      if (!this.#notPlain.test(value)) return halves[2 * row]! + value + halves[2 * row + 1]!;
      if (this.#needsCare.test(value)) return undefined;
      return halves[2 * row]! + escapeHtml(value) + halves[2 * row + 1]!;
    }
    if (isNothing(value)) return halves[2 * row]! + halves[2 * row + 1]!;
    return Number.isSafeInteger(value)
      ? halves[2 * row]! + (value as number) + halves[2 * row + 1]!
      : undefined;
  }

  /** A date with a time of day needs a marker, or another box. */
  #dateBox({ invocation }: Page, value: unknown, row: number): string | undefined {
    if (!(value instanceof Date)) return isNothing(value) ? this.#box(value, row) : undefined;
    const text = invocation.formats.dates.writePortable(value);
    return FROM_DATE_BOX.test(text) ? this.#box(text, row) : undefined;
  }

  #checkbox(value: unknown, row: number): string | undefined {
    return typeof (value ?? false) === 'boolean'
      ? this.#halves[2 * row + (value === true ? 1 : 0)]
      : undefined;
  }

  /** Rows are added in order, and a gap among them is filled. */
  #addRow(page: Page, row: number): boolean {
    const { stencils, property } = this.place;
    const [unticked, ticked] = stencils;
    for (let next = this.#names.length; next <= row && row < MOST_ROWS; next++) {
      const halves = this.#isCheckbox
        ? [unticked!.inRow(next, 'true'), ticked!.inRow(next, 'true')]
        : unticked!.inRow(next, VALUE).split(VALUE);
      if (!unticked!.showsValue) halves.push('');
      const name = property.name.nameIn(`${next}`);
      if (halves.length !== 2 || !page.places.cache.spare(halves.join(name).length + 96)) break;
      this.#names.push(interned(name));
      this.#halves.push(...halves.map(interned));
    }
    return row < this.#names.length;
  }
}
