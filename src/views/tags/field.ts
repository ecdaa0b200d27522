import { SafeHtml } from '../../action/html.js';
import { withoutIndexes } from '../../request/path.js';
import { htmlConstraints, mustBeTrue, type HtmlConstraints } from '../../validation/html-constraints.js';
import type { ThemeChoice } from '../themes.js';
import { openTag, type Attributes } from './element.js';
import { FieldValue } from './field-value.js';
import { defaultId, type Page } from './page.js';

/** What every field tag takes. Any other option becomes an attribute of the control. */
export interface FieldOptions extends Attributes {
  readonly name?: string;
  /** Both the name and the bundle key of the label, as in Struts. */
  readonly key?: string;
  readonly label?: string | SafeHtml;
  readonly hint?: string | SafeHtml;
  readonly id?: string;
  readonly value?: unknown;
  readonly theme?: ThemeChoice;
}

/** The part that the field tags share: ids, label, errors and the attributes that tie them together. */
export class Field {
  readonly name: string;
  readonly id: string;
  readonly value: FieldValue;
  readonly constraints: HtmlConstraints;
  /** A required checkbox must be ticked, whereas `@IsNotEmpty()` is content with false. */
  readonly mustBeTrue: boolean;
  /** ARIA, and whatever else the template passed. */
  readonly attributes: Attributes;
  readonly #errors: readonly string[];

  constructor(
    private readonly page: Page,
    private readonly tag: string,
    private readonly options: FieldOptions = {},
  ) {
    const { key, name = key, id, value, hint, label: _label, theme: _theme, ...rest } = options;
    if (typeof name !== 'string')
      throw new Error(`s.${tag}() needs a name, as in s.${tag}({ name: 'email' }).`);
    this.name = name;
    this.id = id ?? page.uniqueId(defaultId(name));
    this.value = new FieldValue(page, name, value);
    this.#errors = page.errorsOf(name);
    const { target } = this.value;
    const rules =
      target?.hops.at(-1)!.holder === 'bean'
        ? page.invocation.endpoint.validator.rulesOf(target.owner).get(target.field.name)
        : undefined;
    this.constraints = htmlConstraints(rules ?? []);
    this.mustBeTrue = mustBeTrue(rules ?? []);
    const invalid = this.#errors.length > 0;
    const described = [
      rest['aria-describedby'],
      hint !== undefined && `${this.id}--hint`,
      invalid && `${this.id}--error`,
    ];
    this.attributes = {
      'aria-invalid': invalid || undefined,
      ...rest,
      'aria-describedby': described.filter(Boolean).join(' ') || undefined,
    };
  }

  /** A disabled control sends nothing, and its marker would then clear the value. */
  get enabled(): boolean {
    return !this.options.disabled;
  }

  wrap(control: string, group = false): SafeHtml {
    const { page, id, name, options, tag } = this;
    const { invocation } = page;
    const label =
      options.label ??
      (options.key === undefined
        ? invocation.findText(withoutIndexes(name))
        : invocation.getText(options.key));
    // The error summary links to the default id, and is written before it could learn of another.
    const renamed = options.id !== undefined && options.id !== defaultId(name) && this.#errors.length > 0;
    const anchor = renamed ? `${openTag('span', { id: page.uniqueId(defaultId(name)) })}</span>` : '';
    return page.theme(options.theme).field({
      tag,
      id,
      group,
      label,
      required: Boolean(options.required ?? this.constraints.required),
      control: new SafeHtml(anchor + control),
      hint: options.hint,
      hintId: `${id}--hint`,
      errors: this.#errors,
      errorId: `${id}--error`,
    });
  }
}
