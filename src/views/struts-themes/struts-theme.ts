import { escapeHtml, type SafeHtml } from '../../action/html.js';
import type { MessageKind, SummaryItem } from '../../action/theme.js';
import { CHECKBOX_MARKER, MULTISELECT_MARKER } from '../../request/parameters.js';
import { isNothing } from '../../support/classes.js';
import { NO_ATTRIBUTES, classList, element, openTag, type Attributes } from '../tags/element.js';
import {
  FormTheme,
  type Button,
  type Field,
  type Form,
  type FormContext,
  type Item,
} from '../themes/form-theme.js';
import { StandardTheme } from '../themes/standard-theme.js';
import { strutsButton } from './buttons.js';
import { formAddress, formId, idOf, withoutEmpty, type StrutsMarkup } from './markup.js';

const STANDARD = new StandardTheme();
const TAKES_ARIA_REQUIRED = new Set(['textfield', 'password', 'textarea', 'select']);

/** Struts' theme `simple`: its ids and controls, with nothing round them. The other themes build on it. */
export class StrutsTheme extends FormTheme {
  readonly labelsByName = false;
  readonly uniqueIds = false;

  /** @param markup Given for a Struts application, whose forms get nothing that Struts did not write. */
  constructor(
    readonly name: string,
    protected readonly markup?: StrutsMarkup,
  ) {
    super();
  }

  fieldId(name: string | undefined, form: FormContext): string | undefined {
    return name === undefined ? undefined : (form.id ? `${form.id}_` : '') + idOf(name);
  }

  item(field: Field, { index, value, label, chosen, attributes }: Item): string {
    const { tag, type, name } = field;
    if (tag === 'select')
      return element('option', { value, selected: chosen, ...attributes }, label).toString();
    const own = this.#attributes(field);
    if (tag === 'hidden')
      return openTag('input', { type, name, id: index === 0 ? field.id : undefined, value, ...own });
    const id = (field.id ?? name ?? '') + (tag === 'radio' ? value.replaceAll('.', '_') : `-${index + 1}`);
    const classes =
      this.markup === undefined ? classList(attributes.class, own.class) : attributes.class || own.class;
    const { tabindex } = tag === 'radio' || this.markup === undefined ? own : NO_ATTRIBUTES;
    const input = openTag('input', {
      type,
      name,
      id,
      value,
      checked: chosen,
      ...own,
      ...attributes,
      class: classes,
      tabindex,
    });
    const look = tag === 'radio' ? { class: own.class, style: own.style } : { class: 'checkboxLabel' };
    return `${input}${element('label', { for: id, ...look }, label).toString()}\n`;
  }

  control(field: Field, items: string | undefined): string {
    const { tag, value, options } = field;
    // Struts writes the attribute even for a control that has no name.
    const name = field.name ?? (this.markup && '');
    const id = field.id || undefined;
    const attributes = this.#attributes(field);
    const markers = this.markup === undefined ? field.markers : '';
    switch (tag) {
      case 'radio':
        return items!;
      case 'checkboxlist':
        return items + this.#marker(MULTISELECT_MARKER, field, '');
      case 'select': {
        const marker = options.multiple ? this.#marker(MULTISELECT_MARKER, field, '') : '';
        return `${openTag('select', { name, id, ...attributes })}${items}</select>${marker}`;
      }
      case 'textarea':
        return element('textarea', { name, id, ...attributes }, value).toString() + markers;
      case 'label':
        return element('label', { id, ...attributes }, value).toString();
      case 'checkbox': {
        const checked = field.checked || attributes.checked;
        const box = openTag('input', { type: 'checkbox', name, id, value, ...attributes, checked });
        const isMarked = options.submitUnchecked ?? this.markup?.submitUnchecked ?? true;
        return isMarked ? box + this.#marker(CHECKBOX_MARKER, field, value) : box;
      }
      default: {
        const isAsWritten = this.markup !== undefined && tag === 'textfield';
        const type = isAsWritten ? (options.type ?? 'text') : field.type;
        return items ?? openTag('input', { name, id, value, ...attributes, type }) + markers;
      }
    }
  }

  wrap(_field: Field, control: string): string {
    return control;
  }

  formContext(form: Form): FormContext {
    const { labelposition, focusElement } = form.options as Record<string, string | undefined>;
    return { id: formId(form), labelposition, focusElement };
  }

  openForm(form: Form, { id }: FormContext): string {
    const { method, attributes, options, hiddenInputs } = form;
    const action = this.markup === undefined ? form.address : formAddress(form);
    const novalidate = attributes.novalidate ?? (this.markup === undefined && options.validate === false);
    return (
      openTag('form', withoutEmpty({ name: id, action, method, ...attributes, id, novalidate })) +
      hiddenInputs
    );
  }

  closeForm(_context: FormContext): string {
    return '</form>';
  }

  button(button: Button): string {
    return strutsButton(button, this.markup);
  }

  messages(kind: MessageKind, messages: readonly (string | SafeHtml)[], attributes: Attributes): string {
    const [name, role] = kind === 'actionmessage' ? ['actionMessage', 'status'] : ['errorMessage', 'alert'];
    const items = messages.map((message) => `<li><span role="${role}">${escapeHtml(message)}</span></li>`);
    return `${openTag('ul', { ...attributes, class: attributes.class || name })}${items.join('')}</ul>`;
  }

  errorSummary(title: string, items: readonly SummaryItem[]): string {
    return STANDARD.errorSummary(title, items);
  }

  /** The ids of the hint and the errors that `wrap` writes. */
  protected noteIds(_field: Field): readonly string[] {
    return [];
  }

  protected isMarkedRequired({ options }: Field): boolean {
    const marks = this.markup?.requiredIsMark ?? true;
    return Boolean(options.requiredLabel ?? (marks && options.required === true));
  }

  #attributes(field: Field): Attributes {
    const { tag, id, attributes, options, form } = field;
    const constraints = this.markup === undefined ? field.constraints : NO_ATTRIBUTES;
    const isOnlyMark = this.markup?.requiredIsMark === true && options.required === true;
    const described =
      tag === 'hidden' ? undefined : classList(options['aria-describedby'], ...this.noteIds(field));
    return withoutEmpty({
      'aria-required': (TAKES_ARIA_REQUIRED.has(tag) && this.isMarkedRequired(field)) || undefined,
      autofocus: !isNothing(id) && id === form.focusElement,
      ...constraints,
      ...attributes,
      required: isOnlyMark ? undefined : (attributes.required ?? constraints.required),
      'aria-describedby': described,
      // Struts' templates read these two for the cell round the control.
      after: undefined,
      align: undefined,
    });
  }

  #marker(prefix: string, { name, id, options }: Field, value: string | undefined): string {
    if (name === undefined) return '';
    return openTag('input', {
      type: 'hidden',
      id: prefix + (id ?? name),
      name: prefix + name,
      value,
      disabled: options.disabled,
    });
  }
}
