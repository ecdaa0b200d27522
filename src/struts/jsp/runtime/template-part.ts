import { isAsyncFunction } from 'node:util/types';
import type { Scope } from '../../../action/scope.js';
import { SafeHtml } from '../../../action/html.js';
import type { Invocation } from '../../../invocation/invocation.js';
import { andFinally } from '../../../support/and-finally.js';
import { isNothing } from '../../../support/classes.js';
import { RequestRefusedError } from '../../../support/errors.js';
import { andThen, type MaybePromise } from '../../../support/maybe-promise.js';
import { quote } from '../../../support/text.js';
import type { EtaContext } from '../../../views/eta/eta-frame.js';
import { Double, Markup, Printable, exact, markupOf, plain, textOf, type Printer } from '../el/values.js';
import { PageScope, type JspSite } from './page-request.js';

/** A stretch of a template, as a function that prints it. */
export type Body = () => unknown;

/** Where a tag puts its result in place of printing it. */
export interface Stored {
  readonly var?: unknown;
  readonly scope?: unknown;
}

export const SCOPE_NAMES = ['page', 'request', 'session', 'application'] as const;

/** What the helpers of one running template have in common: its scopes and its output. */
export class TemplatePart implements Printer {
  readonly invocation: Invocation;
  readonly page: PageScope;
  readonly site: JspSite;

  constructor(readonly template: EtaContext) {
    this.invocation = template.invocation;
    this.page = PageScope.of(template.invocation)!;
    this.site = this.page.request.site;
  }

  get timeZone(): string {
    return this.invocation.formats.timeZone;
  }

  scope(given: unknown = 'page'): Scope {
    const name = textOf(given).toLowerCase();
    if (name === 'page') return this.page;
    if (name === 'request' || name === 'session' || name === 'application')
      return this.invocation.context[name];
    throw new Error(`There is no scope ${quote(name)}. Write one of ${SCOPE_NAMES.join(', ')}.`);
  }

  /** Struts looks on the value stack for a request attribute that is missing. */
  requestAttribute(name: string): unknown {
    const { context, valueStack } = this.invocation;
    return context.request.get(name) ?? valueStack.get(name);
  }

  /** For a name that may come from a request, which must not lead to an injected service. */
  visibleAttribute(name: string): unknown {
    const { valueStack } = this.invocation;
    const value = this.requestAttribute(name);
    return valueStack.hides(valueStack.root.lastOwner, name, value) ? undefined : value;
  }

  findAttribute(name: string): unknown {
    const { context } = this.invocation;
    return (
      this.page.get(name) ??
      this.requestAttribute(name) ??
      context.session.get(name) ??
      context.application.get(name)
    );
  }

  /** Null removes the variable. */
  setAttribute(name: string, given: unknown, scope?: unknown): void {
    const [value, kept] = [plain(given), exact(given)];
    if (isNothing(value)) return this.removeAttribute(name, scope);
    this.scope(scope).set(name, value);
    const { request } = this.page;
    if (kept instanceof Double || kept instanceof SafeHtml)
      (request.exactValues ??= new Map()).set(name, kept);
    else request.exactValues?.delete(name);
  }

  /** With no scope, from all of them. */
  removeAttribute(name: string, scope?: unknown): void {
    for (const each of scope === undefined ? SCOPE_NAMES : [scope]) {
      if (this.scope(each).has(name)) this.scope(each).delete(name);
    }
  }

  /** A variable's value as the page set it, if it has not changed since. */
  exactValue(name: string, value: unknown): unknown {
    if (typeof value !== 'string' && typeof value !== 'number') return value;
    const kept = this.page.request.exactValues?.get(name);
    if (kept !== undefined && plain(kept) === value) return kept;
    return this.invocation.valueStack.markup?.get(name) === value ? new Markup(value as string) : value;
  }

  /** The value for `<%= %>`, which prints it as JSP would and escapes it unless the application said not to. */
  printable(value: unknown): unknown {
    const isPlain =
      typeof value === 'string'
        ? this.site.escapeEl && this.page.request.escaped === undefined
        : typeof value !== 'object' || value === null;
    return isPlain ? value : new Printable(exact(value), this);
  }

  print(value: unknown): string {
    const text = textOf(value, this.timeZone);
    const markup = this.site.escapeEl ? markupOf(value, this.timeZone) : text;
    if (markup !== text) this.page.request.escaped?.push(new Markup(text, markup));
    return markup;
  }

  printOrStore(value: unknown, options: Stored): unknown {
    if (options.var === undefined) return this.printable(value);
    return this.setAttribute(textOf(options.var), value, options.scope ?? 'page');
  }

  /** What a body of this template prints. A promise only if the body is `async`. */
  capture(body: Body): MaybePromise<string> {
    return isAsyncFunction(body) ? this.template.captureAsync(body) : this.template.capture(body);
  }

  /** What the work prints, as a value. Its text is what JSP would have printed, so nothing is escaped twice. */
  asValue(work: () => MaybePromise<string>, trims = false): MaybePromise<Markup> {
    const { request } = this.page;
    const [outer, escaped]: [Markup[] | undefined, Markup[]] = [request.escaped, []];
    request.escaped = escaped;
    return andThen(
      andFinally(work, () => (request.escaped = outer)),
      (markup) => {
        let [text, at] = ['', 0];
        for (const piece of escaped) {
          const start = markup.indexOf(piece.toString(), at);
          if (start !== -1)
            [text, at] = [text + markup.slice(at, start) + piece.text, start + piece.toString().length];
        }
        text += markup.slice(at);
        return trims ? new Markup(text.trim(), markup.trim()) : new Markup(text, markup);
      },
    );
  }

  notPorted(problem: string, line = this.template.line): RequestRefusedError {
    return new RequestRefusedError('E_NOT_PORTED', `${this.template.file.name}:${line}: ${problem}`);
  }
}
