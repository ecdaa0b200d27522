import { SafeHtml } from '../../action/html.js';
import { MapScope } from '../../action/scope.js';
import { quote } from '../../support/text.js';
import type { Page } from './page.js';

export type VariableScope = 'action' | 'page' | 'request' | 'session' | 'application';

export interface Stored {
  /** Keeps the result in this variable, which expressions read as `#name`, and prints nothing. */
  readonly var?: string | undefined;
  /** The old spelling of `var`. */
  readonly id?: string | undefined;
}

export interface SetOptions extends Stored {
  /** An older spelling of `var`. */
  readonly name?: string;
  /** An expression, or the value itself. The default is the top of the stack. */
  readonly value?: unknown;
  readonly scope?: VariableScope;
}

/** A variable for expressions. Markup is noted as such, so that a JSP does not escape it again. */
export function setVariable(page: Page, name: string, value: unknown, isMarkup = false): void {
  const { valueStack } = page.invocation;
  valueStack.set(name, value);
  noteMarkup(page, name, value, isMarkup);
}

function noteMarkup(
  { invocation: { valueStack } }: Page,
  name: string,
  value: unknown,
  isMarkup: boolean,
): void {
  if (isMarkup) (valueStack.markup ??= new Map()).set(name, value as string);
  else valueStack.markup?.delete(name);
}

export function set(page: Page, name: string | undefined, given: unknown, scope: string = 'action'): void {
  if (typeof name !== 'string') throw new Error("s.set() needs a variable's name, as in s.set('total', 3).");
  const { valueStack, context } = page.invocation;
  // Struts' pages compare and join what a body printed, so for them it is text.
  const isMarkup = given instanceof SafeHtml && page.struts !== undefined;
  const value = isMarkup ? String(given) : given;
  const where = scope.toLowerCase();
  if (where === 'action') {
    valueStack.set(name, value);
    valueStack.page?.set(name, value);
  } else if (where === 'page') {
    (valueStack.page ?? context.request).set(name, value);
  } else if (where === 'request' || where === 'session' || where === 'application') {
    context[where].set(name, value);
  } else {
    throw new Error(
      `There is no scope ${quote(scope)}. Write action, page, request, session or application.`,
    );
  }
  noteMarkup(page, name, value, isMarkup);
}

/** What a tag with these options prints. */
export function printOrStore(page: Page, text: string, options: Stored): string {
  const name = options.var ?? options.id;
  if (name === undefined) return text;
  setVariable(page, name, text);
  return '';
}

/** Struts' pages put a token into links, and read it as `#token` or as `#session['struts.tokens.token']`. */
export function exposeToken(page: Page, name: string): void {
  const { context, valueStack } = page.invocation;
  const value = context.session.issueToken(name);
  setVariable(page, name, value);
  (valueStack.tokens ??= new MapScope()).set(`struts.tokens.${name}`, value);
}
