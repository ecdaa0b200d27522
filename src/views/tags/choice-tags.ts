import type { SafeHtml } from '../../action/html.js';
import { readIndex } from '../../expression/members.js';
import { MULTISELECT_MARKER } from '../../request/parameters.js';
import { parsePath } from '../../request/path.js';
import { isNothing, isObject, isPlainObject } from '../../support/classes.js';
import { element, hiddenInput, openTag } from './element.js';
import { Field, type FieldOptions } from './field.js';
import { entriesOf } from './iteration.js';
import type { Page } from './page.js';

/** A property path of each item, or a function of it. */
type Pick = string | ((item: unknown) => unknown);

export interface ChoiceOptions extends FieldOptions {
  /** A list, a set, a map or a record, or an expression for one. */
  readonly list?: unknown;
  readonly listKey?: Pick;
  readonly listValue?: Pick;
}

interface Choice {
  readonly value: string;
  readonly label: string;
  readonly chosen: boolean;
}

function pick(item: unknown, how: Pick | undefined): unknown {
  if (typeof how === 'function') return how(item);
  return how === undefined || how === 'top' ? item : (parsePath(how) ?? [how]).reduce(readIndex, item);
}

function choiceField(
  page: Page,
  tag: string,
  { list, listKey, listValue, ...options }: ChoiceOptions = {},
): [Field, Choice[]] {
  const field = new Field(page, tag, options);
  const source = page.resolve(list);
  const keyed = source instanceof Map || isPlainObject(source);
  const items = keyed
    ? entriesOf(isPlainObject(source) ? new Map(Object.entries(source)) : source)
    : entriesOf(source);
  const [keyFrom, labelFrom] = [
    listKey ?? (keyed ? 'key' : undefined),
    listValue ?? (keyed ? 'value' : listKey),
  ];
  const chosen = field.value.chosen((value) => (isObject(value) && !keyed ? pick(value, keyFrom) : value));
  const choices = items.map((item) => {
    const value = field.value.write(pick(item, keyFrom), 'portable');
    return { value, label: page.invocation.display(pick(item, labelFrom)), chosen: chosen.has(value) };
  });
  return [field, choices];
}

function emptinessMarker(field: Field): string {
  return field.enabled ? hiddenInput(MULTISELECT_MARKER + field.name, '') : '';
}

export function select(
  page: Page,
  { headerKey, headerValue, emptyOption, ...options }: ChoiceOptions = {},
): SafeHtml {
  const [field, choices] = choiceField(page, 'select', options);
  const { name, id, constraints, attributes } = field;
  const lead = [
    isNothing(headerValue) ? '' : element('option', { value: headerKey ?? '' }, headerValue),
    emptyOption === true ? element('option', { value: '' }, '') : '',
  ];
  const items = choices.map(({ value, label, chosen }) =>
    element('option', { value, selected: chosen }, label),
  );
  const control = `${openTag('select', { name, id, required: constraints.required, ...attributes })}${[...lead, ...items].join('')}</select>`;
  return field.wrap(control + (options.multiple ? emptinessMarker(field) : ''));
}

function boxes(type: 'radio' | 'checkbox', field: Field, choices: readonly Choice[]): string {
  const required = type === 'radio' && field.constraints.required;
  const items = choices.map(({ value, label, chosen }, index) => {
    // The first has the field's own id, so the error summary leads to it.
    const id = index === 0 ? field.id : `${field.id}--option-${index}`;
    const input = openTag('input', {
      type,
      name: field.name,
      id,
      value,
      checked: chosen,
      required,
      ...field.attributes,
    });
    return `<span class="choice">${input}${element('label', { for: id }, label).toString()}</span>`;
  });
  return items.join('');
}

export function radio(page: Page, options: ChoiceOptions): SafeHtml {
  const [field, choices] = choiceField(page, 'radio', options);
  return field.wrap(boxes('radio', field, choices), true);
}

export function checkboxlist(page: Page, options: ChoiceOptions): SafeHtml {
  const [field, choices] = choiceField(page, 'checkboxlist', options);
  return field.wrap(boxes('checkbox', field, choices) + emptinessMarker(field), true);
}
