import type { SafeHtml } from '../../action/html.js';
import { FieldValue } from '../fields/field-value.js';
import { OTHER_SHAPE } from '../fields/name-shape.js';
import type { FieldTag } from '../themes/form-theme.js';
import type { ThemeChoice } from '../themes/resolve-theme.js';
import type { Attributes } from './element.js';
import type { Page } from './page.js';

/** What every field tag takes. Any other option becomes an attribute of the control. */
export interface FieldOptions extends Attributes {
  readonly name?: string;
  /** Both the name and the bundle key of the label, as in Struts. */
  readonly key?: string;
  readonly label?: string | SafeHtml;
  readonly hint?: string | SafeHtml;
  readonly id?: string;
  readonly value?: unknown;
  readonly theme?: ThemeChoice;
}

/** A name that is there but is no text is a slip, such as a property that does not exist. */
function nameIn(tag: FieldTag, options: FieldOptions): string {
  if (typeof options === 'object') {
    const name = options.name ?? options.key;
    if (typeof name === 'string') return name;
    if (!('name' in options) && !('key' in options)) return '';
  }
  throw new Error(`s.${tag}() needs a name that is text, as in s.${tag}({ name: 'email' }).`);
}

/** Finds the place that this call of a tag is. */
export function fieldAt(page: Page, tag: FieldTag, options: FieldOptions): FieldValue {
  const name = nameIn(tag, options);
  const { places } = page;
  const { latestPlace } = page;
  // A template calls its tags in the same order each time, which spares most searches.
  let place = latestPlace === undefined ? places.first : latestPlace.next;
  let row = place?.tag === tag ? place.property.name.rowIn(name) : OTHER_SHAPE;
  if (place === undefined || row === OTHER_SHAPE || !place.matches(options)) {
    place = places.find(page.invocation, tag, name, options);
    row = place.property.name.rowIn(name);
    if (place.uses === 0) page.warnOfIdleOptions(tag, place.theme, options);
    if (place.reusable && latestPlace === undefined) places.first = place;
    else if (place.reusable) latestPlace!.next = place;
  }
  if (place.reusable) page.latestPlace = place;
  return new FieldValue(page, place, options, name, row);
}
