import { SafeHtml } from '../../action/html.js';
import { defaultId } from '../themes/standard-theme.js';
import { leadingOptions } from './choices.js';
import { describeField, labelKey, type Shown } from './describe-field.js';
import { FieldStencil } from './field-stencil.js';
import type { FieldValue } from './field-value.js';
import { idShape } from './page-ids.js';
import { Shortcut } from './shortcut.js';

const MOST_ERRORS_IN_STENCIL = 3;

/** The error summary links to the default id of each name, and is written before it could learn of another. */
function anchorsOf(field: FieldValue): string {
  const { page, place, options, name } = field;
  const { theme, tag, property } = place;
  if (tag === 'hidden' || !(theme.uniqueIds || page.summaryLinks !== undefined)) return '';
  const own = options.id ?? theme.fieldId(name, page.form.context);
  const ids = page.errors
    .namesAt(name, property)
    .map(defaultId)
    .filter((id) => id !== own);
  if (ids.length === 0) return '';
  return [...new Set(ids)]
    .map((id) => `<span id="${id}${page.ids.suffixFor(idShape(id), 0)}"></span>`)
    .join('');
}

/** Nothing for a field that is out of the ordinary, or at a place that may never be seen again. */
function stencilFor(
  field: FieldValue,
  shown: Shown,
  repeatsId: boolean,
  errors: number,
): FieldStencil | undefined {
  const { place } = field;
  if (shown.box !== undefined || errors > MOST_ERRORS_IN_STENCIL) return undefined;
  const state =
    (shown.checked === true ? 1 : 0) +
    (shown.inList === true ? 2 : 0) +
    (shown.choices === undefined ? 0 : 4) +
    (repeatsId ? 8 : 0) +
    (shown.marker === undefined ? 0 : 16) +
    errors * 32;
  const known = place.stencils[state];
  if (known !== undefined || place.uses++ === 0) return known;
  const { invocation } = field.page;
  const key = labelKey(place, field.options);
  const hasFixedItems = place.theme.itemsAlike || (place.tag !== 'radio' && place.tag !== 'checkboxlist');
  if (!hasFixedItems || (key !== undefined && !invocation.runtime.translator.isFixed(invocation, key)))
    return undefined;
  if (state !== 0 && state !== 1)
    return (place.stencils[state] = new FieldStencil(field, shown, repeatsId, errors));
  // A shortcut needs both states of a checkbox.
  place.stencils[0] = new FieldStencil(field, { ...shown, checked: false }, false, 0);
  if (place.tag === 'checkbox')
    place.stencils[1] = new FieldStencil(field, { ...shown, checked: true }, false, 0);
  place.shortcut = Shortcut.of(place);
  return place.stencils[state];
}

/** A field's markup: from its place's stencil where that can be, and else straight from the theme. */
export function writeField(field: FieldValue, shown: Shown): SafeHtml {
  const { page, place, name, options, row } = field;
  const { theme } = place;
  if (place.showsKeyedRows) page.shownLists.note(place.property, name, row);
  const idSuffix = place.countsId ? page.ids.suffixFor(place.property.id, row) : '';
  const own = page.errors.at(name, place.property);
  const errors = shown.warning === undefined ? own : [...own, shown.warning];
  const anchors = own.length === 0 ? '' : anchorsOf(field);
  const stencil = anchors === '' ? stencilFor(field, shown, idSuffix !== '', errors.length) : undefined;
  const filled = stencil?.fill(field, shown, idSuffix, errors);
  if (filled !== undefined && theme.wrapsAlike) return new SafeHtml(filled);
  const described = describeField(
    page,
    place,
    { name, options, value: shown.value, marker: shown.marker, idSuffix, errors },
    shown,
  );
  const items = (): string | undefined =>
    shown.choices && leadingOptions(described) + shown.choices.markup(theme, described);
  return new SafeHtml(theme.wrap(described, anchors + (filled ?? theme.control(described, items()))));
}
