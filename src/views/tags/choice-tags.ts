import type { SafeHtml } from '../../action/html.js';
import { Choices, type ListOptions, type OptionGroup } from '../fields/choices.js';
import type { Shown } from '../fields/describe-field.js';
import type { FieldValue } from '../fields/field-value.js';
import { NO_ATTRIBUTES } from './element.js';
import { fieldTag, type FieldOptions } from './field.js';
import type { Page } from './page.js';

export interface ChoiceOptions extends FieldOptions, ListOptions {
  /** For a select: groups of options, which follow those of `list`. */
  readonly optgroups?: readonly OptionGroup[];
}

function showChoices(field: FieldValue): Shown {
  const options: ChoiceOptions = field.options;
  const { headerKey, optgroups } = field.place.tag === 'select' ? options : (NO_ATTRIBUTES as ChoiceOptions);
  const choices = new Choices(field, options, optgroups);
  // A browser takes the first option anyway, but Struts says so.
  const marksHeader = headerKey !== undefined && field.page.struts !== undefined;
  return { choices, checked: marksHeader && choices.chosen.has(String(headerKey)) };
}

export function select(page: Page, options: ChoiceOptions = NO_ATTRIBUTES): SafeHtml {
  return fieldTag(page, 'select', options, showChoices);
}

export function radio(page: Page, options: ChoiceOptions = NO_ATTRIBUTES): SafeHtml {
  return fieldTag(page, 'radio', options, showChoices);
}

export function checkboxlist(page: Page, options: ChoiceOptions = NO_ATTRIBUTES): SafeHtml {
  return fieldTag(page, 'checkboxlist', options, showChoices);
}
