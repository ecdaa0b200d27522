import type { SafeHtml } from '../../action/html.js';
import { pathIdentity } from '../../request/path.js';
import { isNothing } from '../../support/classes.js';
import { plainText, shownInBox } from '../fields/box-text.js';
import { boxFor } from '../fields/boxes.js';
import { Choices } from '../fields/choices.js';
import { chosenValues, keyText } from '../fields/chosen-values.js';
import type { FieldValue } from '../fields/field-value.js';
import { writeField } from '../fields/write-field.js';
import { NO_ATTRIBUTES, asFlag } from './element.js';
import { fieldAt, type FieldOptions } from './field.js';
import type { Page } from './page.js';

export function textfield(page: Page, options: FieldOptions = NO_ATTRIBUTES): SafeHtml {
  const { type } = options;
  if (type === 'password') return password(page, options);
  const field = fieldAt(page, 'textfield', options);
  const { place } = field;
  place.box ??= boxFor(
    place.property,
    isNothing(type) ? undefined : String(type),
    // A format is for people, and so needs a box for text.
    page.invocation.endpoint.strict.boxTypes && options.format === undefined,
  );
  return writeField(field, shownInBox(field, place.box));
}

/** Never sends a password back, unless the template asks with `showPassword`. */
export function password(page: Page, options: FieldOptions = NO_ATTRIBUTES): SafeHtml {
  const field = fieldAt(page, 'password', options);
  field.place.box ??= boxFor(field.place.property, String(options.type ?? 'password'), false);
  return writeField(field, { value: asFlag(options.showPassword) === true ? plainText(field) : undefined });
}

export function textarea(page: Page, options: FieldOptions = NO_ATTRIBUTES): SafeHtml {
  const field = fieldAt(page, 'textarea', options);
  const text = plainText(field);
  // Browsers drop a line break that comes straight after the tag.
  return writeField(field, { value: text[0] === '\n' || text[0] === '\r' ? `\n${text}` : text });
}

/** A list gives one input for each item. */
export function hidden(page: Page, options: FieldOptions = NO_ATTRIBUTES): SafeHtml {
  const field = fieldAt(page, 'hidden', options);
  const { unbound, place } = field;
  const typedList = place.property.scalar === place.property.shape ? undefined : unbound;
  if (typedList === undefined && !field.isList)
    return writeField(field, { value: unbound?.join(', ') ?? field.write(field.current, 'portable') });
  const list =
    typedList ?? [...(field.current as Iterable<unknown>)].map((item) => field.write(item, 'portable'));
  return writeField(field, { choices: Choices.ofTexts(field, list) });
}

export function checkbox(page: Page, options: FieldOptions = NO_ATTRIBUTES): SafeHtml {
  const field = fieldAt(page, 'checkbox', options);
  const { fieldValue = true } = options;
  const value = keyText(field, fieldValue);
  const checked = asFlag(options.value) === true || chosenValues(field).has(value);
  return writeField(field, { value, checked, inList: field.isList });
}

/** A page cannot fill a file box, so the files of a refused form must be chosen again. */
function lostFiles({ page, name }: FieldValue): string | undefined {
  const { invocation } = page;
  const { context, messages, stoppedBy } = invocation;
  const wasRefused = messages.hasErrors() || stoppedBy !== undefined || invocation.result === 'input';
  if (context.multipart === undefined || !wasRefused || page.errors.at(name).length > 0) return undefined;
  const lost = context.multipart.files.filter((sent) => pathIdentity(sent.fieldName) === pathIdentity(name));
  const notes = lost.map((sent) =>
    invocation.getText('struts.messages.file.again', 'The file "{0}" was not kept. Choose it again.', [
      sent.originalName,
    ]),
  );
  return notes.join(' ') || undefined;
}

export function file(page: Page, options: FieldOptions = NO_ATTRIBUTES): SafeHtml {
  const field = fieldAt(page, 'file', options);
  return writeField(field, { warning: lostFiles(field) });
}

/** Shows a value among the fields, and sends nothing. */
export function label(page: Page, options: FieldOptions = NO_ATTRIBUTES): SafeHtml {
  const field = fieldAt(page, 'label', options);
  return writeField(field, { value: plainText(field) });
}
