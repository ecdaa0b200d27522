import type { SafeHtml } from '../../action/html.js';
import { pathIdentity } from '../../request/path.js';
import { isNothing } from '../../support/classes.js';
import { withoutGaps } from '../../support/gaps.js';
import { plainText, shownInBox } from '../fields/box-text.js';
import { boxFor } from '../fields/boxes.js';
import { Choices } from '../fields/choices.js';
import { isChosen, keyText } from '../fields/chosen-values.js';
import type { Shown } from '../fields/describe-field.js';
import type { FieldValue } from '../fields/field-value.js';
import { lineBreakMarker } from '../fields/markers.js';
import { NO_ATTRIBUTES, asFlag } from './element.js';
import { fieldTag, type FieldOptions } from './field.js';
import type { Page } from './page.js';

function showInBox(field: FieldValue): Shown {
  const { place, options, page } = field;
  // A format is for people, and so needs a box for text.
  const infers = page.invocation.endpoint.strict.boxTypes && place.format === undefined;
  place.box ??= boxFor(place.property, isNothing(options.type) ? undefined : String(options.type), infers);
  return shownInBox(field, place.box);
}

export function textfield(page: Page, options: FieldOptions = NO_ATTRIBUTES): SafeHtml {
  return options.type === 'password'
    ? password(page, options)
    : fieldTag(page, 'textfield', options, showInBox);
}

function showPassword(field: FieldValue): Shown {
  const { place, options } = field;
  place.box ??= boxFor(place.property, String(options.type ?? 'password'), false);
  return { value: asFlag(options.showPassword) === true ? plainText(field) : undefined };
}

/** Never sends a password back, unless the template asks with `showPassword`. */
export function password(page: Page, options: FieldOptions = NO_ATTRIBUTES): SafeHtml {
  return fieldTag(page, 'password', options, showPassword);
}

function showLines(field: FieldValue): Shown {
  const text = plainText(field);
  // Browsers drop a line break that comes straight after the tag.
  return {
    value: text[0] === '\n' || text[0] === '\r' ? `\n${text}` : text,
    marker: lineBreakMarker(field, text),
  };
}

export function textarea(page: Page, options: FieldOptions = NO_ATTRIBUTES): SafeHtml {
  return fieldTag(page, 'textarea', options, showLines);
}

function hiddenTexts(field: FieldValue): string | readonly string[] {
  const { unbound, place } = field;
  if (unbound !== undefined)
    return place.property.scalar === place.property.shape ? unbound.join(', ') : unbound;
  const { current } = field;
  // Struts writes a hidden value as it writes a visible one.
  if (!field.isList)
    return field.page.struts === undefined ? field.write(current, 'portable') : plainText(field);
  const items = Array.isArray(current) ? withoutGaps(current) : [...(current as Set<unknown>)];
  return items.map((item) => field.write(item, 'portable'));
}

function showHidden(field: FieldValue): Shown {
  const texts = hiddenTexts(field);
  if (typeof texts === 'string') return { value: texts, marker: lineBreakMarker(field, texts) };
  return { choices: Choices.ofTexts(field, texts) };
}

/** A list gives one input for each item. */
export function hidden(page: Page, options: FieldOptions = NO_ATTRIBUTES): SafeHtml {
  return fieldTag(page, 'hidden', options, showHidden);
}

function showTick(field: FieldValue): Shown {
  const { fieldValue = true } = field.options;
  const value = keyText(field, fieldValue);
  // In Struts a true property ticks the box, whatever the box sends.
  const isTrue = field.page.struts !== undefined && field.unbound === undefined && field.current === true;
  return {
    value,
    checked: isTrue || asFlag(field.given) === true || isChosen(field, value),
    inList: field.isList,
  };
}

export function checkbox(page: Page, options: FieldOptions = NO_ATTRIBUTES): SafeHtml {
  return fieldTag(page, 'checkbox', options, showTick);
}

/** A page cannot fill a file box, so the files of a refused form must be chosen again. */
function showLostFiles({ page, name }: FieldValue): Shown {
  const { invocation } = page;
  const { context, messages, stoppedBy } = invocation;
  const wasRefused = messages.hasErrors() || stoppedBy !== undefined || invocation.result === 'input';
  if (context.multipart === undefined || !wasRefused || page.errors.at(name).length > 0) return {};
  const lost = context.multipart.files.filter((sent) => pathIdentity(sent.fieldName) === pathIdentity(name));
  const notes = lost.map((sent) => invocation.builtInText('struts.messages.file.again', [sent.originalName]));
  return { warning: notes.join(' ') || undefined };
}

export function file(page: Page, options: FieldOptions = NO_ATTRIBUTES): SafeHtml {
  return fieldTag(page, 'file', options, showLostFiles);
}

function showText(field: FieldValue): Shown {
  const { page, options, given } = field;
  const value = plainText(field);
  // Struts shows a key's text in place of an empty property.
  const key = page.struts === undefined || given !== undefined || value !== '' ? undefined : options.key;
  return { value: typeof key === 'string' ? page.invocation.getText(key) : value };
}

/** Shows a value among the fields, and sends nothing. */
export function label(page: Page, options: FieldOptions = NO_ATTRIBUTES): SafeHtml {
  return fieldTag(page, 'label', options, showText);
}
