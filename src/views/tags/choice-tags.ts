import type { SafeHtml } from '../../action/html.js';
import { Choices, type ListOptions, type OptionGroup } from '../fields/choices.js';
import { writeField } from '../fields/write-field.js';
import { NO_ATTRIBUTES } from './element.js';
import { fieldAt, type FieldOptions } from './field.js';
import type { Page } from './page.js';

export interface ChoiceOptions extends FieldOptions, ListOptions {
  /** For a select: groups of options, which follow those of `list`. */
  readonly optgroups?: readonly OptionGroup[];
}

function choiceField(page: Page, tag: 'select' | 'radio' | 'checkboxlist', options: ChoiceOptions): SafeHtml {
  const field = fieldAt(page, tag, options);
  return writeField(field, {
    choices: new Choices(field, options, tag === 'select' ? options.optgroups : undefined),
  });
}

export function select(page: Page, options: ChoiceOptions = NO_ATTRIBUTES): SafeHtml {
  return choiceField(page, 'select', options);
}

export function radio(page: Page, options: ChoiceOptions = NO_ATTRIBUTES): SafeHtml {
  return choiceField(page, 'radio', options);
}

export function checkboxlist(page: Page, options: ChoiceOptions = NO_ATTRIBUTES): SafeHtml {
  return choiceField(page, 'checkboxlist', options);
}
