import { escapeHtml } from '../../action/html.js';
import { isNothing } from '../../support/classes.js';
import { element, openTag, type Attributes } from '../tags/element.js';
import type { Field, FormContext } from '../themes/form-theme.js';
import { isGroup } from '../themes/standard-theme.js';
import { StrutsTheme } from './struts-theme.js';

export const REQUIRED_MARK = '<span class="required" aria-hidden="true">*</span>';

const TOOLTIP_ICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" width="14" height="14"><circle cx="7" cy="7" r="7" fill="#567"/><path d="M7 3v1.5M7 6v5" stroke="#fff" stroke-width="2"/></svg>',
)}`;

export function labelPosition({
  options,
  form,
}: {
  options: Attributes;
  form: FormContext;
}): string | undefined {
  return ((options.labelposition as string | undefined) ?? form.labelposition)?.toLowerCase();
}

export function errorIds({ errors, errorId }: Field): string[] {
  return errors.map((_, index) => (index === 0 ? errorId : `${errorId}-${index + 1}`));
}

export function tooltip({ options }: Field): string {
  const { tooltip: text, tooltipIconPath: src = TOOLTIP_ICON, tooltipCssClass } = options;
  return isNothing(text) ? '' : ` ${openTag('img', { src, title: text, alt: text, class: tooltipCssClass })}`;
}

/** What the themes that write labels and errors share. */
export abstract class LabelledTheme extends StrutsTheme {
  override readonly templateOptions = ['tooltipIconPath', 'tooltipCssClass'];

  protected override noteIds(field: Field): readonly string[] {
    return [...(field.hint === undefined ? [] : [field.hintId]), ...errorIds(field)];
  }

  /** Nothing for a field with no label. */
  protected label(field: Field, className: string, before = '', after = ''): string {
    if (field.label === undefined) return '';
    const attributes = { for: field.id || undefined, id: this.#labelId(field), class: className };
    return `${openTag('label', attributes)}${before}${escapeHtml(field.label)}${after}</label>`;
  }

  /** For the element round the control: radio buttons and checkboxes have nothing else that the label could name. */
  protected groupAttributes(field: Field): Attributes {
    const id = this.#labelId(field);
    return id === undefined
      ? {}
      : { role: field.tag === 'radio' ? 'radiogroup' : 'group', 'aria-labelledby': id };
  }

  /** The control, and what follows it. */
  protected withNotes({ options, hint, hintId }: Field, control: string): string {
    const note =
      hint === undefined ? '' : ` ${element('span', { class: 'hint', id: hintId }, hint).toString()}`;
    return control + escapeHtml(options.after) + note;
  }

  #labelId(field: Field): string | undefined {
    return isGroup(field) && field.label !== undefined && field.id ? `${field.id}--label` : undefined;
  }
}
