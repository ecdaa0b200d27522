import { SafeHtml, escapeHtml } from '../../action/html.js';
import { CHECKBOX_MARKER, NUMBER_MARKER } from '../../request/parameters.js';
import { hiddenInput, openTag } from './element.js';
import { NUMBER_BOXES } from './field-value.js';
import { Field, type FieldOptions } from './field.js';
import type { Page } from './page.js';

export function textfield(page: Page, options: FieldOptions): SafeHtml {
  const type = String(options?.type ?? 'text');
  if (type === 'password') return password(page, options);
  const field = new Field(page, 'textfield', options);
  const { name, id, constraints, attributes } = field;
  const numeric = NUMBER_BOXES.has(type);
  const step = numeric && field.value.takesFractions ? 'any' : undefined;
  const input = openTag('input', {
    type,
    name,
    id,
    value: field.value.text(type),
    step,
    ...constraints,
    ...attributes,
  });
  return field.wrap(input + (numeric && field.enabled ? hiddenInput(NUMBER_MARKER + name, 'true') : ''));
}

/** Never sends a password back, unless the template asks with `showPassword`. */
export function password(page: Page, { showPassword, ...options }: FieldOptions = {}): SafeHtml {
  const field = new Field(page, 'password', options);
  const { name, id, constraints, attributes } = field;
  const value = showPassword === true ? field.value.text('password') : undefined;
  return field.wrap(openTag('input', { type: 'password', name, id, value, ...constraints, ...attributes }));
}

export function textarea(page: Page, options: FieldOptions): SafeHtml {
  const field = new Field(page, 'textarea', options);
  const { name, id, constraints, attributes } = field;
  const { required, minlength, maxlength } = constraints;
  const text = field.value.text('textarea');
  // Browsers drop a line break that comes straight after the tag.
  const content = (/^[\r\n]/.test(text) ? '\n' : '') + escapeHtml(text);
  return field.wrap(
    `${openTag('textarea', { name, id, required, minlength, maxlength, ...attributes })}${content}</textarea>`,
  );
}

export function hidden(page: Page, options: FieldOptions): SafeHtml {
  const { name, id, value, attributes } = new Field(page, 'hidden', options);
  const texts = value.isList ? [...value.chosen()] : [value.text('hidden')];
  const plain = { ...attributes, 'aria-invalid': undefined, 'aria-describedby': undefined };
  const inputs = texts.map((text, index) =>
    openTag('input', { type: 'hidden', name, id: index === 0 ? id : undefined, value: text, ...plain }),
  );
  return new SafeHtml(inputs.join(''));
}

export function checkbox(page: Page, { fieldValue = true, ...options }: FieldOptions = {}): SafeHtml {
  const field = new Field(page, 'checkbox', options);
  const { name, id, attributes } = field;
  const value = field.value.write(fieldValue, 'portable');
  const checked = options.value === true || field.value.chosen().has(value);
  const required = !field.value.isList && field.mustBeTrue;
  const input = openTag('input', { type: 'checkbox', name, id, value, checked, required, ...attributes });
  return field.wrap(input + (field.enabled ? hiddenInput(CHECKBOX_MARKER + name, value) : ''));
}

export function file(page: Page, options: FieldOptions): SafeHtml {
  const field = new Field(page, 'file', options);
  return field.wrap(openTag('input', { type: 'file', name: field.name, id: field.id, ...field.attributes }));
}
