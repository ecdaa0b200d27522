import { SafeHtml } from '../../../action/html.js';
import { isNothing, type Bag } from '../../../support/classes.js';
import { TemplateError } from '../../../support/errors.js';
import { andThen, type MaybePromise } from '../../../support/maybe-promise.js';
import { quote } from '../../../support/text.js';
import { plain, textOf, type Markup } from '../el/values.js';
import { resolvePath } from '../sources/web-paths.js';
import { runCustomTag } from './custom-tags.js';
import { forward, include, insert, type Params } from './dispatch.js';
import { HttpRequest } from './http-request.js';
import { HttpResponse } from './http-response.js';
import { findStatic, getProperty, setProperty, useBean, type BeanOptions } from './java-classes.js';
import { HttpSession } from './servlet-objects.js';
import { TagFileScope, type AttributeOptions, type VariableOptions } from './tag-files.js';
import type { Body, Stored, TemplatePart } from './template-part.js';

/** `jsp` in a template: the directives, the standard actions, and what stands in for Java. */
export class JspHelper {
  constructor(private readonly part: TemplatePart) {}

  get escapeEl(): boolean {
    return this.part.site.escapeEl;
  }

  /** The Java variables that a page shares with the files that it includes with the directive. */
  get shared(): Bag {
    return (this.part.page.shared ??= Object.create(null) as Bag);
  }

  /** A file that is a part of another page leaves these to that page. */
  page({ contentType, errorPage }: { readonly contentType?: string; readonly errorPage?: string }): void {
    const { page, template } = this.part;
    const withoutExtension = (file: string): string => file.replace(/\.\w+$/, '');
    if (withoutExtension(page.file) !== withoutExtension(template.file.name)) return;
    if (contentType !== undefined) new HttpResponse(this.part).setContentType(contentType);
    if (errorPage !== undefined) page.request.errorPage ??= resolvePath(errorPage, page.file);
  }

  taglib(prefix: string, uri: string): void {
    (this.part.page.prefixes ??= new Map()).set(prefix, uri);
  }

  heading(markup: string): void {
    this.part.page.heading = markup;
  }

  insert(path: string): MaybePromise<string> {
    return insert(this.part, path);
  }

  include(address: unknown, params?: Params): MaybePromise<string> {
    return include(this.part, textOf(address), params);
  }

  forward(address: unknown, params?: Params): never {
    return forward(this.part, textOf(address), params);
  }

  /** What a body prints, trimmed, as a value that is not escaped again. */
  markup(body: Body): MaybePromise<Markup> {
    return this.part.asValue(() => this.part.capture(body), true);
  }

  /** `<%= %>` of JSP, which prints a null as `null`. */
  print(value: unknown): SafeHtml {
    return new SafeHtml(this.part.print(value ?? 'null'));
  }

  element(name: unknown, attributes: Readonly<Bag>, body?: string): string {
    const tag = textOf(name);
    if (!/^[\p{L}_][\p{L}\p{N}_:.-]*$/u.test(tag))
      throw new Error(`${quote(tag)} is not the name of an element.`);
    const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${this.part.print(value)}"`);
    return `<${tag}${written.join('')}${body === undefined ? '/>' : `>${body}</${tag}>`}`;
  }

  tag(name: string, attributes: Readonly<Bag> = {}, body?: Body): MaybePromise<string> {
    return runCustomTag(this.part, name, attributes, body);
  }

  tagFile(path: string, attributes: Readonly<Bag> = {}, body?: Body): MaybePromise<string> {
    return TagFileScope.render(this.part, path, attributes, body);
  }

  attribute(name: string, options: AttributeOptions = {}): void {
    TagFileScope.running(this.part).declareAttribute(this.part, name, options);
  }

  dynamicAttributes(name: string): void {
    TagFileScope.running(this.part).declareDynamicAttributes(name);
  }

  variable(name: string, options: VariableOptions = {}): void {
    TagFileScope.running(this.part).declareVariable(name, options);
  }

  doBody(options?: Stored): MaybePromise<unknown> {
    return this.invoke(undefined, options);
  }

  invoke(fragment: string | undefined, options: Stored = {}): MaybePromise<unknown> {
    return andThen(TagFileScope.running(this.part).invoke(fragment), (markup) =>
      this.part.printOrStore(markup, options),
    );
  }

  useBean(id: string, options: BeanOptions = {}): boolean {
    return useBean(this.part, id, options);
  }

  getProperty(name: string, property: string): unknown {
    return this.part.printable(getProperty(this.part, name, property));
  }

  setProperty(
    name: string,
    property: string,
    options: { readonly value?: unknown; readonly param?: unknown } = {},
  ): void {
    setProperty(this.part, name, property, options);
  }

  /** A static method. In place of `request`, `response` or `session` it gets the action's context. */
  call(member: string, ...args: unknown[]): unknown {
    const { runtime, context } = this.part.invocation;
    const method = findStatic(runtime.registry.functions, member);
    if (method === undefined)
      throw this.part.notPorted(`${member}() is not registered. Add it to the option expressions.functions.`);
    const isServlet = (arg: unknown): boolean =>
      [HttpRequest, HttpResponse, HttpSession].some((type) => arg instanceof type);
    return method(...args.map((arg) => (isServlet(arg) ? context : plain(arg)))) ?? null;
  }

  constant(member: string): unknown {
    const value = findStatic(this.part.invocation.runtime.registry.constants, member);
    if (isNothing(value))
      throw this.part.notPorted(`${member} is not registered. Add it to the option expressions.constants.`);
    return value;
  }

  /** @param what `Java`, or a sentence. */
  notPorted(line: number, what: string): never {
    throw this.part.notPorted(what === 'Java' ? 'The Java here is not ported yet.' : what, line);
  }

  mistake(line: number, message: string): never {
    throw new TemplateError(this.part.template.file.path, line, new SyntaxError(message));
  }
}
