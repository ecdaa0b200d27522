import { escapeHtml, type SafeHtml } from '../../action/html.js';
import type { MessageKind, SummaryItem, ThemeClassNames } from '../../action/theme.js';
import { CHECKBOX_MARKER, MULTISELECT_MARKER } from '../../request/parameters.js';
import { parsePath } from '../../request/path.js';
import { classList, element, hiddenInput, openTag, type Attributes } from '../tags/element.js';
import { DEFAULT_CLASS_NAMES } from './class-names.js';
import { FormTheme, type Button, type Field, type Form, type FormContext, type Item } from './form-theme.js';

/** The options of a form that bear on its fields. */
const HANDED_DOWN = ['labelposition', 'labelSeparator', 'requiredPosition', 'errorPosition', 'focusElement'];

/** The same for every spelling of a name, and different for different names. */
export function defaultId(name: string): string {
  const steps = parsePath(name) ?? [name];
  return steps
    .map((step) => step.replace(/[^\p{L}\p{N}_]/gu, (char) => `_${char.codePointAt(0)!.toString(16)}_`))
    .join('-');
}

export function isGroup({ tag }: Field): boolean {
  return tag === 'radio' || tag === 'checkboxlist';
}

export function isMarkedRequired({ options, required }: Field): boolean {
  return Boolean(options.requiredLabel ?? options.required ?? required);
}

/** The label with Struts' `labelSeparator` after it. */
function labelMarkup({ label, options, form }: Field): string {
  return escapeHtml(label) + escapeHtml(options.labelSeparator ?? form.labelSeparator);
}

/** A disabled control sends nothing, and its marker would then clear the value. */
function marker(prefix: string, { name, options }: Field, value = ''): string {
  const wanted = name !== undefined && !options.disabled && options.submitUnchecked !== false;
  return wanted ? hiddenInput(prefix + name, value) : '';
}

/** The `default` theme, and any theme that differs from it by its class names. */
export class StandardTheme extends FormTheme {
  readonly labelsByName: boolean = true;
  readonly uniqueIds: boolean = true;
  readonly classNames: ThemeClassNames;

  constructor(classNames: ThemeClassNames = {}) {
    super();
    this.classNames = { ...DEFAULT_CLASS_NAMES, ...classNames };
  }

  fieldId(name: string | undefined, _form: FormContext): string | undefined {
    return defaultId(name ?? 'field');
  }

  item(field: Field, item: Item): string {
    const { tag, name, id } = field;
    const { index, value, label, chosen } = item;
    if (tag === 'select')
      return element('option', { value, selected: chosen, ...item.attributes }, label).toString();
    if (tag === 'hidden')
      return openTag('input', {
        type: 'hidden',
        name,
        id: index ? undefined : id,
        value,
        ...field.attributes,
      });
    // The first has the field's own id, so the error summary leads to it.
    const itemId = index === 0 ? id! : `${id}--option-${index}`;
    const own = this.#attributes(field);
    const input = openTag('input', {
      type: field.type,
      name,
      id: itemId,
      value,
      checked: chosen,
      ...own,
      ...item.attributes,
      class: classList(own.class, item.attributes.class),
    });
    return this.choice(field, item, itemId, input);
  }

  control(field: Field, items: string | undefined): string {
    const { tag, type, name, id, value, options } = field;
    const attributes = this.#attributes(field);
    switch (tag) {
      case 'radio':
        return items!;
      case 'checkboxlist':
        return items + marker(MULTISELECT_MARKER, field);
      case 'select': {
        const emptiness = options.multiple ? marker(MULTISELECT_MARKER, field) : '';
        return `${openTag('select', { name, id, ...attributes })}${items}</select>${emptiness}`;
      }
      case 'textarea':
        return element('textarea', { name, id, ...attributes }, value).toString() + field.markers;
      case 'label':
        return element('output', { id, ...attributes }, value).toString();
      case 'checkbox': {
        const box = openTag('input', { type, name, id, value, checked: field.checked, ...attributes });
        return box + marker(CHECKBOX_MARKER, field, value);
      }
      default:
        return items ?? openTag('input', { type, name, id, value, ...attributes }) + field.markers;
    }
  }

  wrap(field: Field, control: string): string {
    const { tag, id, label, errors, options } = field;
    if (tag === 'hidden') return control;
    const names = this.classNames;
    const isCheckbox = tag === 'checkbox';
    const { labelposition, requiredPosition, errorPosition } = { ...field.form, ...options } as Attributes;
    const classes = classList(
      (isCheckbox ? names.checkboxField : undefined) ?? names.field ?? `field field-${tag}`,
      errors.length > 0 && names.fieldInvalid,
      isMarkedRequired(field) && names.fieldRequired,
      labelposition && `field-label-${String(labelposition)}`,
      requiredPosition && `field-required-${String(requiredPosition)}`,
    );
    const [hint, error] = this.#notes(field);
    const [above, below] = errorPosition === 'top' ? [error, hint] : ['', hint + error];
    const caption = (name: string, attributes: Attributes): string =>
      label === undefined ? '' : `${openTag(name, attributes)}${labelMarkup(field)}</${name}>`;
    if (isGroup(field)) {
      const legend = caption('legend', { class: names.legend ?? names.label });
      return `${openTag('fieldset', { class: classes })}${legend}${above}${control}${below}</fieldset>`;
    }
    const text = caption('label', { for: id, class: isCheckbox ? names.choiceLabel : names.label });
    const follows = /^(?:right|bottom)$/.test(String(labelposition ?? (isCheckbox && 'right')));
    const ordered = follows ? above + control + text : text + above + control;
    return `${openTag('div', { class: classes })}${ordered}${below}</div>`;
  }

  formContext({ options }: Form): FormContext {
    const context: Record<string, string> = {};
    for (const key of HANDED_DOWN) if (options[key] !== undefined) context[key] = String(options[key]);
    return context;
  }

  openForm({ method, address, attributes, options, hiddenInputs }: Form, _context: FormContext): string {
    const all: Record<string, unknown> = { method, action: address };
    for (const name in attributes) all[name] = attributes[name];
    all.class = classList(this.classNames.form, attributes.class);
    all.novalidate ??= options.validate === false;
    return openTag('form', all) + hiddenInputs;
  }

  closeForm(_context: FormContext): string {
    return '</form>';
  }

  button({ tag, text, attributes, options }: Button): string {
    const all: Record<string, unknown> = { type: tag };
    for (const name in attributes) all[name] = attributes[name];
    all.class = classList(this.classNames[tag], attributes.class);
    all.title ??= options.tooltip;
    if (all.type === 'image') return openTag('input', { ...all, value: undefined, alt: all.alt ?? text });
    // In Struts `input` names the element. `button` is also HTML's word for one that does not submit, and stays.
    if (all.type === 'input') all.type = tag;
    return element('button', all, options.body ?? text).toString();
  }

  messages(kind: MessageKind, messages: readonly (string | SafeHtml)[], attributes: Attributes): string {
    const { actionMessages, errorMessages, messageList } = this.classNames;
    const [name, role] = kind === 'actionmessage' ? [actionMessages, 'status'] : [errorMessages, 'alert'];
    const { class: own, ...rest } = attributes;
    const items = messages.map((message) => `<li>${escapeHtml(message)}</li>`).join('');
    const list = `${openTag('ul', { class: messageList })}${items}</ul>`;
    return `${openTag('div', { class: classList(name, own), role, ...rest })}${list}</div>`;
  }

  errorSummary(title: string, items: readonly SummaryItem[]): string {
    const { summary, summaryTitle, summaryLink, messageList } = this.classNames;
    const lines = items.map(({ message, fieldId }) => {
      const link =
        fieldId !== undefined && element('a', { href: `#${fieldId}`, class: summaryLink }, message);
      return `<li>${escapeHtml(link || message)}</li>`;
    });
    const heading = element('h2', { class: summaryTitle }, title).toString();
    const list = `${openTag('ul', { class: messageList })}${lines.join('')}</ul>`;
    return `${openTag('div', { class: summary, role: 'alert', tabindex: -1 })}${heading}${list}</div>`;
  }

  /** One radio button or checkbox of a group, with its label. */
  protected choice(_field: Field, { label }: Item, id: string, input: string): string {
    const { choice, choiceLabel } = this.classNames;
    const caption = element('label', { for: id, class: choiceLabel }, label).toString();
    return `${openTag('span', { class: choice })}${input}${caption}</span>`;
  }

  #attributes(field: Field): Attributes {
    const { constraints, attributes, errors, options, tag } = field;
    const invalid = errors.length > 0 && tag !== 'hidden' && this.classNames.controlInvalid;
    return {
      ...constraints,
      ...attributes,
      title: attributes.title ?? options.tooltip,
      autofocus: attributes.autofocus ?? (!isGroup(field) && field.id === field.form.focusElement),
      class: classList(this.#controlClass(field), invalid, attributes.class),
    };
  }

  #controlClass({ tag, type }: Field): string | undefined {
    const names = this.classNames;
    if (type === 'hidden') return undefined;
    if (type === 'checkbox' || type === 'radio') return names[type];
    if (tag === 'label') return names.output;
    if (type === 'range' || type === 'color' || type === 'file') return names[type] ?? names.control;
    return (tag === 'textarea' || tag === 'select' ? names[tag] : undefined) ?? names.control;
  }

  #notes({ hint, hintId, errors, errorId }: Field): [hint: string, error: string] {
    const names = this.classNames;
    const lines = errors.map(escapeHtml).join('<br>');
    return [
      hint === undefined ? '' : element('p', { class: names.hint, id: hintId }, hint).toString(),
      errors.length === 0 ? '' : `${openTag('p', { class: names.error, id: errorId })}${lines}</p>`,
    ];
  }
}
