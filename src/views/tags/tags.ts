import type { SafeHtml } from '../../action/html.js';
import { isNothing, isNumeric, isPlainObject } from '../../support/classes.js';
import { debugHtml } from '../debug-report.js';
import { checkboxlist, radio, select, type ChoiceOptions } from './choice-tags.js';
import type { FieldOptions } from './field.js';
import { form, submit, token, type FormOptions, type SubmitOptions } from './form-tags.js';
import { checkbox, file, hidden, password, textarea, textfield } from './input-tags.js';
import {
  iterate,
  subset,
  type IteratorOptions,
  type IteratorStatus,
  type SubsetOptions,
} from './iteration.js';
import { anchorTag, url, type AnchorOptions, type UrlOptions } from './link-tags.js';
import {
  NOTHING,
  errorSummary,
  fielderror,
  messageList,
  type FieldErrorOptions,
  type MessageOptions,
} from './message-tags.js';
import type { Page } from './page.js';

interface FormatOptions {
  /** An expression, as in Struts. */
  readonly name?: string;
  /** The value itself. */
  readonly value?: unknown;
  /** A Java pattern, a style's name, or a bundle key for one. */
  readonly format?: string;
  readonly currency?: string;
}

/** `s` in a template. Tags that give markup give safe HTML; the others give text, which the engine escapes. */
export class Tags {
  readonly #page: Page;

  /** @internal `watch` makes sure that the page waits for a promise which the template drops. */
  constructor(page: Page, _watch: <T>(value: T) => T = (value) => value) {
    this.#page = page;
  }

  form(options?: FormOptions): SafeHtml {
    return form(this.#page, options);
  }

  textfield(options: FieldOptions): SafeHtml {
    return textfield(this.#page, options);
  }

  password(options: FieldOptions): SafeHtml {
    return password(this.#page, options);
  }

  textarea(options: FieldOptions): SafeHtml {
    return textarea(this.#page, options);
  }

  hidden(options: FieldOptions): SafeHtml {
    return hidden(this.#page, options);
  }

  checkbox(options: FieldOptions): SafeHtml {
    return checkbox(this.#page, options);
  }

  checkboxlist(options: ChoiceOptions): SafeHtml {
    return checkboxlist(this.#page, options);
  }

  radio(options: ChoiceOptions): SafeHtml {
    return radio(this.#page, options);
  }

  select(options: ChoiceOptions): SafeHtml {
    return select(this.#page, options);
  }

  file(options: FieldOptions): SafeHtml {
    return file(this.#page, options);
  }

  submit(options?: SubmitOptions): SafeHtml {
    return submit(this.#page, options);
  }

  token(options?: { readonly name?: string }): SafeHtml {
    return token(this.#page, options?.name);
  }

  fielderror(options?: FieldErrorOptions | string): SafeHtml {
    return fielderror(this.#page, typeof options === 'string' ? { fieldName: options } : options);
  }

  actionerror(options?: MessageOptions): SafeHtml {
    return messageList(this.#page, 'actionerror', options);
  }

  actionmessage(options?: MessageOptions): SafeHtml {
    return messageList(this.#page, 'actionmessage', options);
  }

  errorSummary(options?: MessageOptions & { readonly title?: string }): SafeHtml {
    return errorSummary(this.#page, options);
  }

  /** An expression's value, for the template's own conditions and variables. */
  value(expression: string): unknown {
    return this.#page.evaluate(expression);
  }

  property(options: string | { readonly value?: string; readonly default?: unknown } = {}): string {
    const { value: expression, default: fallback } =
      typeof options === 'string' ? { value: options, default: undefined } : options;
    const { invocation } = this.#page;
    return invocation.display(
      (expression === undefined ? invocation.valueStack.peek() : this.#page.resolve(expression)) ?? fallback,
    );
  }

  text(
    key: string | { readonly name: string; readonly args?: unknown[]; readonly default?: string },
    ...args: unknown[]
  ): string {
    const { invocation } = this.#page;
    if (!isPlainObject(key))
      return invocation.getText(key as string, args.length === 1 && Array.isArray(args[0]) ? args[0] : args);
    return key.default === undefined
      ? invocation.getText(key.name, key.args)
      : invocation.getText(key.name, key.default, key.args);
  }

  date(source: unknown, format?: string): string {
    const { invocation } = this.#page;
    const { value, style = invocation.findText('struts.date.format') } = this.#formatting(source, format);
    const date = typeof value === 'number' ? new Date(value) : value;
    return date instanceof Date
      ? invocation.formats.formatDate(date, style ?? 'medium')
      : invocation.display(value);
  }

  number(source: unknown, format?: string): string {
    const { invocation } = this.#page;
    const { value, currency, style = currency && 'currency' } = this.#formatting(source, format);
    return isNumeric(value)
      ? invocation.formats.formatNumber(value, style, currency)
      : invocation.display(value);
  }

  url(options?: UrlOptions): string {
    return url(this.#page, options);
  }

  a(options: AnchorOptions, body?: unknown): SafeHtml {
    return anchorTag(this.#page, options, body);
  }

  /** For a `for…of` loop, or with a function as its body. */
  iterator(
    source: unknown,
    body?: (item: unknown, status: IteratorStatus) => void,
  ): Iterable<IteratorStatus> | undefined {
    const turns = iterate(
      this.#page,
      isPlainObject(source) ? (source as IteratorOptions) : { value: source },
    );
    if (body === undefined) return turns;
    for (const status of turns) body(status.item, status);
    return undefined;
  }

  subset(options: SubsetOptions): unknown[] {
    return subset(this.#page, options);
  }

  /** Runs the body with the value on top of the stack. */
  push(value: unknown, body: () => void): void {
    this.iterator([value], body);
  }

  /** For the `nonce` attribute of a script. */
  nonce(): string {
    return this.#page.invocation.context.nonce;
  }

  debug(): SafeHtml {
    const { invocation } = this.#page;
    return invocation.runtime.devMode ? debugHtml(invocation) : NOTHING;
  }

  #formatting(
    source: unknown,
    pattern: string | undefined,
  ): { value: unknown; style?: string | undefined; currency?: string | undefined } {
    const {
      name,
      value,
      format = pattern,
      currency,
    }: FormatOptions = isPlainObject(source) ? source : { value: source };
    const style = isNothing(format) ? undefined : (this.#page.invocation.findText(format) ?? format);
    return { value: name === undefined ? value : this.#page.evaluate(name), style, currency };
  }
}
