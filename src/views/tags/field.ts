import type { SafeHtml } from '../../action/html.js';
import type { Shown } from '../fields/describe-field.js';
import { FieldValue } from '../fields/field-value.js';
import { OTHER_SHAPE } from '../fields/name-shape.js';
import type { Place } from '../fields/place.js';
import { writeField } from '../fields/write-field.js';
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

function search(page: Page, tag: FieldTag, name: string, options: FieldOptions): Place {
  const { places, latestPlace } = page;
  const place = places.find(page.invocation, tag, name, options);
  if (place.uses === 0) page.warnOfIdleOptions(tag, place.theme, options);
  if (!place.reusable) return place;
  if (latestPlace === undefined) places.first = place;
  else latestPlace.next = place;
  return place;
}

/** The place for the class of the object that is really there. */
function narrowed({ invocation, places }: Page, place: Place, name: string, options: FieldOptions): Place {
  const actual = invocation.binder.targetFor(invocation.roots, name);
  const isDeclared = typeof actual === 'string' || actual.field === place.property.target?.field;
  return isDeclared ? place : places.find(invocation, place.tag, name, options, actual);
}

/** @param show Decides what the field shows. It is not called when the place has a shortcut for the value. */
export function fieldTag(
  page: Page,
  tag: FieldTag,
  options: FieldOptions,
  show: (field: FieldValue) => Shown,
): SafeHtml {
  const name = nameIn(tag, options);
  const { places } = page;
  const { latestPlace } = page;
  // A template calls its tags in the same order each time, which spares most searches.
  let place = latestPlace === undefined ? places.first : latestPlace.next;
  let row = place?.tag === tag ? place.property.name.rowIn(name) : OTHER_SHAPE;
  if (place === undefined || row === OTHER_SHAPE || !place.matches(options)) {
    place = search(page, tag, name, options);
    row = place.property.name.rowIn(name);
  }
  if (place.reusable) page.latestPlace = place;
  if (place.property.variesByObject) place = narrowed(page, place, name, options);
  const markup = place.shortcut?.write(page, options, row);
  if (markup !== undefined) return markup;
  const field = new FieldValue(page, place, options, name, row);
  return writeField(field, show(field));
}
