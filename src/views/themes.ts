import { html, type SafeHtml } from '../action/html.js';
import type { FieldParts, Theme } from '../action/theme.js';
import { isObject } from '../support/classes.js';

export type ThemeChoice = 'default' | 'simple' | Theme;

function notes({ hint, hintId, errors, errorId }: FieldParts): SafeHtml {
  const lines = errors.map((message, index) => html`${index > 0 && html`<br>`}${message}`);
  const hintNote = hint !== undefined && html`<p class="field-hint" id="${hintId}">${hint}</p>`;
  const errorNote = errors.length > 0 && html`<p class="field-error" id="${errorId}">${lines}</p>`;
  return html`${hintNote}${errorNote}`;
}

const DEFAULT_THEME: Required<Theme> = {
  field(parts) {
    const { tag, id, label, control, errors, required } = parts;
    const classes = `field field-${tag}${errors.length > 0 ? ' field-invalid' : ''}${required ? ' field-required' : ''}`;
    if (parts.group) {
      const legend = label !== undefined && html`<legend>${label}</legend>`;
      return html`<fieldset class="${classes}">${legend}${control}${notes(parts)}</fieldset>`;
    }
    const caption = label !== undefined && html`<label for="${id}">${label}</label>`;
    const ordered = tag === 'checkbox' ? html`${control}${caption}` : html`${caption}${control}`;
    return html`<div class="${classes}">${ordered}${notes(parts)}</div>`;
  },

  messages(kind, messages) {
    const [name, role] = kind === 'actionmessage' ? ['actionMessage', 'status'] : ['errorMessage', 'alert'];
    const items = messages.map((message) => html`<li>${message}</li>`);
    return html`<div class="${name}" role="${role}"><ul>${items}</ul></div>`;
  },

  errorSummary(title, items) {
    const lines = items.map(
      ({ message, fieldId }) =>
        html`<li>${fieldId === undefined ? message : html`<a href="#${fieldId}">${message}</a>`}</li>`,
    );
    return html`<div class="error-summary" role="alert" tabindex="-1"><h2>${title}</h2><ul>${lines}</ul></div>`;
  },
};

/** Only the control, as in Struts. Its hint and errors are there unseen, since it refers to them. */
const SIMPLE_THEME: Required<Theme> = {
  ...DEFAULT_THEME,
  field({ control, hint, hintId, errors, errorId }) {
    const hintNote = hint !== undefined && html`<span id="${hintId}" hidden>${hint}</span>`;
    const errorNote = errors.length > 0 && html`<span id="${errorId}" hidden>${errors.join(' ')}</span>`;
    return html`${control}${hintNote}${errorNote}`;
  },
};

export function resolveTheme(choice: ThemeChoice): Required<Theme> {
  if (choice === 'default') return DEFAULT_THEME;
  if (choice === 'simple') return SIMPLE_THEME;
  if (!isObject(choice as unknown))
    throw new Error(`There is no theme "${String(choice)}". Use 'default', 'simple' or a Theme object.`);
  return {
    field: choice.field?.bind(choice) ?? DEFAULT_THEME.field,
    messages: choice.messages?.bind(choice) ?? DEFAULT_THEME.messages,
    errorSummary: choice.errorSummary?.bind(choice) ?? DEFAULT_THEME.errorSummary,
  };
}
