import { escapeHtml } from '../../action/html.js';
import type { Field } from '../themes/form-theme.js';
import { leadingOptions } from './choices.js';
import { describeField, type Shown } from './describe-field.js';
import type { FieldValue } from './field-value.js';
import { ItemStencils } from './item-stencils.js';
import { Stencil, standIn } from './stencil.js';

const [ROW, VALUE, ID_SUFFIX, ITEMS, MARKER] = [0, 1, 2, 3, 4];
/** Then come the open options, and the errors. */
const FIXED_HOLES = 5;

/** The markup of a place in one state, with holes for all that a request decides. */
export class FieldStencil {
  readonly showsValue: boolean;
  /** The field as the theme saw it, full of stand-ins. */
  readonly #field: Field;
  readonly #markup: Stencil;
  #items: ItemStencils | undefined;

  constructor(field: FieldValue, shown: Shown, repeatsId: boolean, errorCount: number) {
    const { page, place } = field;
    const { theme, openOptions, property } = place;
    const options = { ...field.options };
    for (const [index, key] of openOptions.entries()) options[key] = standIn(FIXED_HOLES + index);
    const texts = {
      name: property.name.nameIn(standIn(ROW)),
      options,
      value: shown.value === undefined ? undefined : standIn(VALUE),
      marker: shown.marker && standIn(MARKER),
      idSuffix: repeatsId ? standIn(ID_SUFFIX) : '',
      errors: Array.from({ length: errorCount }, (_, index) =>
        standIn(FIXED_HOLES + openOptions.length + index),
      ),
    };
    this.showsValue = shown.value !== undefined;
    this.#field = describeField(page, place, texts, shown);
    const control = theme.control(this.#field, shown.choices && leadingOptions(this.#field) + standIn(ITEMS));
    const markup = theme.wrapsAlike ? theme.wrap(this.#field, control) : control;
    this.#markup = new Stencil(markup);
    page.places.cache.spend(2 * markup.length + 1000);
  }

  /** The whole field, or only its control if the theme must wrap it each time. */
  fill(
    field: FieldValue,
    { value, choices, marker = '' }: Shown,
    idSuffix: string,
    errors: readonly string[],
  ): string {
    const { place, options, page, row } = field;
    const fillings = [`${row}`, escapeHtml(value), idSuffix, '', marker];
    for (const key of place.openOptions)
      fillings.push(escapeHtml(key === 'label' || key === 'hint' ? options[key] : String(options[key])));
    for (const error of errors) fillings.push(escapeHtml(error));
    if (choices !== undefined) {
      this.#items ??= new ItemStencils(place.theme, this.#field, page.places.cache);
      fillings[ITEMS] = this.#items.fill(choices, fillings);
    }
    return this.#markup.fill(fillings);
  }

  /** For a stencil that has no other holes. */
  inRow(row: number, value: string): string {
    return this.#markup.fill([`${row}`, value]);
  }
}
