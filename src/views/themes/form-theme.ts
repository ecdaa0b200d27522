import type { SafeHtml } from '../../action/html.js';
import type { MessageKind, SummaryItem } from '../../action/theme.js';
import type { Attributes } from '../tags/element.js';

export type FieldTag =
  | 'textfield'
  | 'password'
  | 'textarea'
  | 'hidden'
  | 'checkbox'
  | 'file'
  | 'select'
  | 'radio'
  | 'checkboxlist'
  | 'label';

/** What a form hands down to its fields and buttons, such as its id. Empty outside a form. */
export type FormContext = Readonly<Record<string, string | undefined>>;

/** One field, with everything decided but its markup. Strings are text unless they are called markup. */
export interface Field {
  readonly tag: FieldTag;
  /** Of the `input` element. */
  readonly type: string | undefined;
  readonly name: string | undefined;
  readonly id: string | undefined;
  /** What a box, a textarea or a label shows, or what a checkbox sends. */
  readonly value: string | undefined;
  /** Of a checkbox, or the header option of a select. */
  readonly checked: boolean;
  readonly label: string | SafeHtml | undefined;
  readonly hint: string | SafeHtml | undefined;
  readonly errors: readonly string[];
  /** `aria-describedby` names these when there is a hint, or an error. */
  readonly hintId: string;
  readonly errorId: string;
  /** What the type and the rules ask of this kind of control: `step`, `required`, `maxlength` and so on. */
  readonly constraints: Attributes;
  /** The rules ask for a value. */
  readonly required: boolean;
  /** ARIA, and the options that are attributes, with `cssClass` and `cssErrorClass` as `class`. */
  readonly attributes: Attributes;
  /** As the template gave them, with flags as booleans. Without `name`, `value`, `fieldValue` and the list. */
  readonly options: Attributes;
  /** Markup: the hidden inputs that tell binding how to read what the browser sends for a box or a textarea. */
  readonly markers: string;
  readonly form: FormContext;
}

/** An option, a radio button, a checkbox of a list, or one value of a hidden list. */
export interface Item {
  readonly index: number;
  readonly value: string;
  readonly label: string;
  readonly chosen: boolean;
  /** From `listCssClass`, `listCssStyle` and `listTitle`. */
  readonly attributes: Attributes;
}

export interface Form {
  /** The action's name, unless the template gave an address. */
  readonly actionName: string | undefined;
  /** An action answers at the address. */
  readonly mapped: boolean;
  readonly address: string;
  /** What the browser is told. */
  readonly method: string;
  /** `enctype`, and the options that are attributes. */
  readonly attributes: Attributes;
  readonly options: Attributes;
  /** Markup, or a stand-in for it: the token and `_method`. */
  readonly hiddenInputs: string;
}

export interface Button {
  readonly tag: 'submit' | 'reset';
  /** From `label`, `key` or `value`, or else the built-in text. */
  readonly text: unknown;
  /** Counts the page's buttons from 0. */
  readonly index: number;
  /** `name`, `formaction`, `formnovalidate`, and the options that are attributes. */
  readonly attributes: Attributes;
  readonly options: Attributes;
  readonly form: FormContext;
}

/**
 * Writes all the markup of forms. Each method gives markup.
 *
 * `fieldId`, `item`, `control` and `wrap` are not called for each request. They are called once for a place in a
 * template, with stand-ins of letters and digits for what varies, and their markup is kept as a stencil. So they
 * must depend on their arguments alone, and may print but not examine a row's index, the value, the errors'
 * texts, the label, the hint, an id from the template, `title`, `placeholder`, `tooltip`, and `aria-*`, `data-*`,
 * `hx-*` and `on*` attributes. The markup of forms and buttons is kept too. An empty label, hint or attribute never has a stand-in.
 */
export abstract class FormTheme {
  /** A field with no label takes the bundle's text for its name. */
  abstract readonly labelsByName: boolean;
  /** An id that a page would repeat gets a number. */
  abstract readonly uniqueIds: boolean;
  /** False when `wrap` runs the user's code, which may depend on anything and so is called each time. */
  readonly wrapsAlike: boolean = true;
  /** The same for `item`, of radio buttons and checkboxes. */
  readonly itemsAlike: boolean = true;
  /** Those of `TEMPLATE_OPTIONS` that it carries out. The others are logged. */
  readonly templateOptions: readonly string[] = [];

  /** For a field that the template gave no id. */
  abstract fieldId(name: string | undefined, form: FormContext): string | undefined;
  abstract item(field: Field, item: Item): string;
  /** With the markers that an unticked box or an empty choice needs. `items` is markup, and may be a stand-in. */
  abstract control(field: Field, items: string | undefined): string;
  /** Puts the label, the hint and the errors round the control. */
  abstract wrap(field: Field, control: string): string;

  abstract formContext(form: Form): FormContext;
  abstract openForm(form: Form, context: FormContext): string;
  abstract closeForm(context: FormContext): string;
  abstract button(button: Button): string;

  /** Never called with no messages. `attributes` are the tag's, with `cssClass` as `class`. */
  abstract messages(
    kind: MessageKind,
    messages: readonly (string | SafeHtml)[],
    attributes: Attributes,
  ): string;
  abstract errorSummary(title: string, items: readonly SummaryItem[]): string;
}
