import { escapeHtml } from '../../action/html.js';
import { element, openTag } from '../tags/element.js';
import type { Button, Field, Form, FormContext } from '../themes/form-theme.js';
import { LabelledTheme, REQUIRED_MARK, errorIds, labelPosition, tooltip } from './labelled-theme.js';

function errorRows(field: Field, className: string): string {
  const ids = errorIds(field);
  const rows = field.errors.map((error, index) => {
    const message = element('span', { class: 'errorMessage', id: ids[index] }, error).toString();
    return `${openTag('tr', { errorFor: field.id })}<td class="${className}" colspan="2">${message}</td></tr>`;
  });
  return rows.join('');
}

/** Struts' default: a table with the labels in one column and the controls in the other. */
export class XhtmlTheme extends LabelledTheme {
  override wrap(field: Field, control: string): string {
    const { tag, errors, options } = field;
    if (tag === 'hidden') return `<tr style="display:none;"><td colspan="2">${control}</td></tr>`;
    if (tag === 'checkbox') return this.#checkbox(field, control);
    const label = this.#caption(
      field,
      errors.length > 0 ? 'errorLabel' : 'label',
      escapeHtml(options.labelSeparator ?? ':'),
    );
    const labelCell =
      labelPosition(field) === 'top'
        ? `<td class="tdLabelTop" colspan="2">${label}</td></tr><tr>`
        : `<td class="tdLabel">${label}</td>`;
    const cell = {
      class: options.align ? `align-${String(options.align)}` : 'tdInput',
      ...this.groupAttributes(field),
    };
    const row = `<tr>${labelCell}${openTag('td', cell)}${this.withNotes(field, control)}</td></tr>`;
    const messages = errorRows(field, 'tdErrorMessage');
    return options.errorPosition === 'bottom' ? row + messages : messages + row;
  }

  override openForm(form: Form, context: FormContext): string {
    const { cssClass, cssStyle } = form.options;
    const table = openTag('table', {
      class: cssClass || 'wwFormTable',
      style: cssStyle || undefined,
      role: 'presentation',
    });
    return super.openForm(form, context) + table;
  }

  override closeForm(_context: FormContext): string {
    return '</table></form>';
  }

  override button(button: Button): string {
    return `<tr><td colspan="2"><div class="formButton">${super.button(button)}</div></td></tr>`;
  }

  #caption(field: Field, className: string, separator: string): string {
    const mark = this.isMarkedRequired(field) ? REQUIRED_MARK : '';
    const [before, after] = (field.options.requiredPosition ?? 'right') === 'right' ? ['', mark] : [mark, ''];
    return this.label(field, className, before, after + separator + tooltip(field));
  }

  #checkbox(field: Field, control: string): string {
    const position = labelPosition(field);
    const className = field.errors.length > 0 ? 'checkboxErrorLabel' : 'checkboxLabel';
    const caption =
      position === 'top' || position === 'left' ? this.#caption(field, className, ':') : undefined;
    const input = this.withNotes(
      field,
      caption === undefined ? `${control} ${this.label(field, className)}` : control,
    );
    const beside =
      position === 'right' ? (this.isMarkedRequired(field) ? REQUIRED_MARK : '') + tooltip(field) : '';
    const rows =
      position === 'top'
        ? `<tr><td colspan="2">${caption}</td></tr><tr><td colspan="2">${input}</td></tr>`
        : `<tr><td class="tdCheckboxLabel">${caption ?? beside}</td><td class="tdCheckboxInput">${input}</td></tr>`;
    return field.options.errorPosition === 'bottom'
      ? rows + errorRows(field, 'tdErrorMessage')
      : errorRows(field, 'tdCheckboxErrorMessage') + rows;
  }
}
