import type { SafeHtml } from '../../action/html.js';
import { scriptValue } from '../../action/script.js';
import { DEFAULT_TOKEN_NAME } from '../../invocation/presented-token.js';
import { isPlainObject } from '../../support/classes.js';
import { debugHtml } from '../debug-report.js';
import { actionTag, type ActionTagOptions } from './action-tag.js';
import { reset, submit, type ButtonOptions, type SubmitOptions } from './button-tags.js';
import { checkboxlist, radio, select, type ChoiceOptions } from './choice-tags.js';
import { dateTag, type DateOptions } from './date-tag.js';
import type { EscapeOptions } from './escapes.js';
import type { FieldOptions } from './field.js';
import { endForm, form, type FormOptions } from './form-tags.js';
import { head, type HeadOptions } from './head-tag.js';
import { checkbox, file, hidden, label, password, textarea, textfield } from './input-tags.js';
import { iterate, runTurns, type IteratorOptions, type IteratorStatus } from './iteration.js';
import { anchorTag, urlTag, type AnchorOptions, type UrlTagOptions } from './link-tags.js';
import * as lists from './list-tags.js';
import {
  NOTHING,
  errorSummary,
  fielderror,
  messageList,
  type FieldErrorOptions,
  type MessageOptions,
} from './message-tags.js';
import { numberTag, type NumberOptions } from './number-tag.js';
import type { Page } from './page.js';
import { property, propertyText, type PropertyOptions } from './property-tag.js';
import * as selects from './select-tags.js';
import { text, textHtml, withBundle, type TextOptions } from './text-tags.js';
import { themed } from './theme-choice.js';
import { token } from './token-tag.js';
import { exposeToken, set, type SetOptions, type VariableScope } from './variables.js';

/** `s` in a template. Tags that give markup give safe HTML; the others give text, which the engine escapes. */
export class Tags {
  readonly #page: Page;
  readonly #watch: <T>(value: T) => T;

  /** @internal `watch` makes sure that the page waits for a promise which the template drops. */
  constructor(page: Page, watch: <T>(value: T) => T = (value) => value) {
    this.#page = page;
    this.#watch = watch;
  }

  form(options?: FormOptions): SafeHtml {
    return form(this.#page, themed(this.#page, options));
  }

  /** `</form>`, and whatever else the theme opened. */
  endForm(): SafeHtml {
    return endForm(this.#page);
  }

  textfield(options?: FieldOptions): SafeHtml {
    return textfield(this.#page, themed(this.#page, options));
  }

  password(options?: FieldOptions): SafeHtml {
    return password(this.#page, themed(this.#page, options));
  }

  textarea(options?: FieldOptions): SafeHtml {
    return textarea(this.#page, themed(this.#page, options));
  }

  hidden(options?: FieldOptions): SafeHtml {
    return hidden(this.#page, themed(this.#page, options));
  }

  checkbox(options?: FieldOptions): SafeHtml {
    return checkbox(this.#page, themed(this.#page, options));
  }

  file(options?: FieldOptions): SafeHtml {
    return file(this.#page, themed(this.#page, options));
  }

  label(options?: FieldOptions): SafeHtml {
    return label(this.#page, themed(this.#page, options));
  }

  checkboxlist(options: ChoiceOptions): SafeHtml {
    return checkboxlist(this.#page, themed(this.#page, options));
  }

  radio(options: ChoiceOptions): SafeHtml {
    return radio(this.#page, themed(this.#page, options));
  }

  select(options: ChoiceOptions): SafeHtml {
    return select(this.#page, themed(this.#page, options));
  }

  optiontransferselect(options: ChoiceOptions): SafeHtml {
    return selects.optiontransferselect(this.#page, themed(this.#page, options));
  }

  updownselect(options: ChoiceOptions): SafeHtml {
    return selects.updownselect(this.#page, themed(this.#page, options));
  }

  inputtransferselect(options: ChoiceOptions): SafeHtml {
    return selects.inputtransferselect(this.#page, themed(this.#page, options));
  }

  doubleselect(options: ChoiceOptions): SafeHtml {
    return selects.doubleselect(this.#page, themed(this.#page, options));
  }

  combobox(options: ChoiceOptions): SafeHtml {
    return selects.combobox(this.#page, themed(this.#page, options));
  }

  submit(options?: SubmitOptions): SafeHtml {
    return submit(this.#page, themed(this.#page, options));
  }

  reset(options?: ButtonOptions): SafeHtml {
    return reset(this.#page, themed(this.#page, options));
  }

  head(options?: HeadOptions): SafeHtml {
    return head(this.#page, themed(this.#page, options));
  }

  token(options?: { readonly name?: string }): SafeHtml {
    if (this.#page.struts !== undefined) exposeToken(this.#page, options?.name ?? DEFAULT_TOKEN_NAME);
    return token(this.#page, options?.name);
  }

  /** A token's bare value, for a script to send in the header `X-CSRF-Token`. */
  csrfToken(): string {
    return this.#page.invocation.context.session.issueToken(DEFAULT_TOKEN_NAME);
  }

  fielderror(options?: FieldErrorOptions | string): SafeHtml {
    const given: FieldErrorOptions | undefined =
      typeof options === 'string' ? { fieldName: options } : options;
    return fielderror(this.#page, themed(this.#page, given));
  }

  actionerror(options?: MessageOptions): SafeHtml {
    return messageList(this.#page, 'actionerror', themed(this.#page, options));
  }

  actionmessage(options?: MessageOptions): SafeHtml {
    return messageList(this.#page, 'actionmessage', themed(this.#page, options));
  }

  errorSummary(options?: MessageOptions & { readonly title?: string }): SafeHtml {
    return errorSummary(this.#page, themed(this.#page, options));
  }

  /** An expression's value, for the template's own conditions and variables. */
  value(expression: string): unknown {
    return this.#watch(this.#page.evaluate(expression));
  }

  /** Whether an expression holds. */
  test(expression: string): boolean {
    return this.#page.expressions.dialect.isTrue(this.#page.evaluate(expression));
  }

  property(options?: string | PropertyOptions): string;
  property(options: PropertyOptions & EscapeOptions): string | SafeHtml;
  property(options?: string | PropertyOptions): string | SafeHtml {
    return typeof options === 'object' ? property(this.#page, options) : propertyText(this.#page, options);
  }

  /** A variable that expressions read as `#name`, or an entry of a scope. */
  set(name: string, value: unknown, scope?: VariableScope): void;
  set(options: SetOptions): void;
  set(first: string | SetOptions, value?: unknown, scope?: VariableScope): void {
    const page = this.#page;
    if (typeof first !== 'object') return set(page, first, value, scope);
    const found = 'value' in first ? page.resolve(first.value) : page.invocation.valueStack.peek();
    set(page, first.var ?? first.name ?? first.id, this.#watch(found), first.scope);
  }

  text(key: string | TextOptions, ...args: unknown[]): string;
  text(options: TextOptions & EscapeOptions): string | SafeHtml;
  text(key: string | TextOptions, ...args: unknown[]): string | SafeHtml {
    if (isPlainObject(key)) return text(this.#page, key as TextOptions);
    return this.#page.invocation.getText(
      key as string,
      args.length === 1 && Array.isArray(args[0]) ? args[0] : args,
    );
  }

  /** A bundle's text that holds markup. Its arguments are escaped. */
  textHtml(key: string, ...args: unknown[]): SafeHtml {
    return textHtml(this.#page.invocation, key, args);
  }

  /** Runs the body with this bundle first in the search for texts. Await it if the body is `async`. */
  i18n(bundle: string, body: () => unknown): void | Promise<void> {
    return this.#watch(withBundle(this.#page, bundle, body));
  }

  /** Takes a date, or `DateOptions`. */
  date(source: unknown, format?: string): string {
    return dateTag(
      this.#page,
      isPlainObject(source) ? { format, ...(source as DateOptions) } : { value: source, format },
    );
  }

  /** Takes a number, or `NumberOptions`. */
  number(source: unknown, format?: string): string {
    return numberTag(
      this.#page,
      isPlainObject(source) ? { format, ...(source as NumberOptions) } : { value: source, format },
    );
  }

  /** A value as JSON that is safe within `<script>`. */
  json(value: unknown): SafeHtml {
    return scriptValue(value);
  }

  url(options?: UrlTagOptions): string;
  url(options: UrlTagOptions & { readonly escapeAmp: boolean }): string | SafeHtml;
  url(options?: UrlTagOptions): string | SafeHtml {
    return urlTag(this.#page, options);
  }

  a(options: AnchorOptions, body?: unknown): SafeHtml {
    return anchorTag(this.#page, options, body);
  }

  /** For a `for…of` loop, or with a function as its body. Await it if that is `async`. */
  iterator(source: unknown): Iterable<IteratorStatus>;
  iterator(source: unknown, body: (item: unknown, status: IteratorStatus) => Promise<void>): Promise<void>;
  iterator(
    source: unknown,
    body?: (item: unknown, status: IteratorStatus) => void,
  ): Iterable<IteratorStatus> | undefined;
  iterator(source: unknown, body?: (item: unknown, status: IteratorStatus) => unknown): unknown {
    const turns = iterate(
      this.#page,
      isPlainObject(source) ? (source as IteratorOptions) : { value: source },
    );
    return body === undefined ? turns : this.#watch(runTurns(turns, body));
  }

  /** Runs the body with the value on top of the stack. Await it if the body is `async`. */
  push(value: unknown, body: () => unknown): void | Promise<void> {
    return this.#watch(runTurns(iterate(this.#page, { value: [value] }), body));
  }

  subset(options: lists.SubsetOptions): unknown[] {
    return lists.subset(this.#page, options);
  }

  sort(options: lists.SortOptions): unknown[] {
    return lists.sort(this.#page, options);
  }

  /** The items of one list after those of another. */
  append(...sources: unknown[]): unknown[] {
    return lists.append(sources);
  }

  /** The first item of each list, then the second of each, and so on. */
  merge(...sources: unknown[]): unknown[] {
    return lists.merge(sources);
  }

  /** The trimmed parts of a text. */
  generator(options: lists.GeneratorOptions): unknown[] {
    return lists.generator(this.#page, options);
  }

  /** Runs another action, with its guards, and gives its result's markup if `executeResult` asks for it. */
  action(options: ActionTagOptions): Promise<SafeHtml> {
    return this.#watch(actionTag(this.#page, options));
  }

  /** The language of the page's texts, for `<html lang>`. */
  get lang(): string {
    return this.#page.invocation.context.lang;
  }

  /** For the `nonce` attribute of a script. */
  nonce(): string {
    return this.#page.invocation.context.nonce;
  }

  debug(): SafeHtml {
    const { invocation } = this.#page;
    return invocation.runtime.devMode ? debugHtml(invocation) : NOTHING;
  }
}
