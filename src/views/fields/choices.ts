import { isNothing, isObject } from '../../support/classes.js';
import { NO_ATTRIBUTES, asFlag, element, openTag, type Attributes } from '../tags/element.js';
import type { Field, FormTheme, Item } from '../themes/form-theme.js';
import { choiceList, picker, type Pick, type Picker } from './choice-list.js';
import { chosenValues, keyText } from './chosen-values.js';
import type { FieldValue } from './field-value.js';

export interface ListOptions {
  /** A list, a set, a map, a record or an enum, or an expression for one. The default is the property's enum. */
  readonly list?: unknown;
  readonly listKey?: Pick;
  readonly listValue?: Pick;
  /** Gives the bundle key of each label. */
  readonly listLabelKey?: Pick;
  readonly listValueKey?: Pick;
  readonly listCssClass?: Pick;
  readonly listCssStyle?: Pick;
  readonly listTitle?: Pick;
}

export interface OptionGroup extends ListOptions {
  readonly label?: unknown;
  readonly disabled?: boolean | string;
}

/** The options that a select has before its list. */
export function leadingOptions({ tag, options, checked }: Field): string {
  if (tag !== 'select') return '';
  const { headerKey, headerValue, emptyOption } = options;
  const header = isNothing(headerValue)
    ? ''
    : element('option', { value: headerKey ?? '', selected: checked }, headerValue).toString();
  return emptyOption === true ? `${header}<option value=""></option>` : header;
}

/** Struts shows the item itself. The key says more than an object that has no text of its own. */
function ownTextOr(keyOf: Picker): Picker {
  return (item) =>
    isObject(item) && (item.toString ?? Object.prototype.toString) === Object.prototype.toString
      ? keyOf(item)
      : item;
}

/** The items of one field of one page. */
export class Choices {
  /** Primitive, so that two lists can be compared without being written out. */
  readonly keys: unknown[];
  readonly labels: unknown[];
  /** The values of the chosen items. */
  readonly chosen: ReadonlySet<string>;
  readonly #attributes: readonly Attributes[] | undefined;

  constructor(
    private readonly field: FieldValue,
    options: ListOptions,
    private readonly groups?: readonly OptionGroup[],
  ) {
    const { page, place } = field;
    const { invocation } = page;
    const { listKey, listValue, listLabelKey = options.listValueKey } = options;
    const list = 'list' in options ? options.list : groups === undefined ? place.property.members : undefined;
    const { items, keyed } = choiceList(field, list, listKey !== undefined);
    const keyOf = picker(page, listKey ?? (keyed ? 'key' : undefined));
    const shown = listValue ?? (keyed ? 'value' : page.struts === undefined ? listKey : ownTextOr(keyOf));
    const labelOf = this.#labelPicker(picker(page, shown), listLabelKey);
    const converts = place.property.scalar?.write !== undefined;
    // Copies have the right size at once, where pushing would grow the lists several times.
    const keys = (this.keys = [...items]);
    const labels = (this.labels = [...items]);
    for (let index = 0; index < keys.length; index++) {
      const key = keyOf(items[index]);
      const label = labelOf(items[index]);
      keys[index] = converts || isObject(key) ? keyText(field, key) : key;
      labels[index] = isObject(label) ? invocation.display(label) : label;
    }
    this.chosen = chosenValues(field, keyed || listKey === undefined ? undefined : keyOf);
    this.#attributes = this.#itemAttributes(items, options);
  }

  /** Items whose values are already written. */
  static ofTexts(field: FieldValue, texts: readonly string[]): Choices {
    const choices = new Choices(field, { list: [] });
    for (const text of texts) choices.keys.push(text);
    return choices;
  }

  /** Keys and labels are all that there is to it. */
  get isPlain(): boolean {
    return this.#attributes === undefined && this.groups === undefined;
  }

  valueAt(index: number): string {
    return this.field.page.invocation.display(this.keys[index], 'portable');
  }

  itemAt(index: number, chosen?: boolean): Item {
    const value = this.valueAt(index);
    return {
      index,
      value,
      label: this.field.page.invocation.display(this.labels[index]),
      chosen: chosen ?? this.chosen.has(value),
      attributes: this.#attributes?.[index] ?? NO_ATTRIBUTES,
    };
  }

  markup(theme: FormTheme, field: Field): string {
    let markup = '';
    for (let index = 0; index < this.keys.length; index++) markup += theme.item(field, this.itemAt(index));
    for (const group of this.groups ?? []) {
      const items = new Choices(this.field, group).markup(theme, field);
      markup += `${openTag('optgroup', { label: group.label, disabled: asFlag(group.disabled) })}${items}</optgroup>`;
    }
    return markup;
  }

  #labelPicker(labelOf: Picker, listLabelKey: Pick | undefined): Picker {
    if (listLabelKey === undefined) return labelOf;
    const { page } = this.field;
    const keyOf = picker(page, listLabelKey);
    return (item) => {
      const key = keyOf(item);
      return isNothing(key) ? labelOf(item) : page.invocation.getText(page.invocation.display(key));
    };
  }

  #itemAttributes(
    items: readonly unknown[],
    { listCssClass, listCssStyle, listTitle }: ListOptions,
  ): Attributes[] | undefined {
    if ((listCssClass ?? listCssStyle ?? listTitle) === undefined) return undefined;
    const pickers = Object.entries({ class: listCssClass, style: listCssStyle, title: listTitle })
      .filter(([, how]) => how !== undefined)
      .map(([name, how]) => [name, picker(this.field.page, how)] as const);
    return items.map((item) =>
      Object.fromEntries(pickers.map(([name, pick]) => [name, pick(item) || undefined])),
    );
  }
}
