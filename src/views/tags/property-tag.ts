import type { SafeHtml } from '../../action/html.js';
import type { Scalar } from '../../binding/scalars.js';
import { isCollection, strutsText } from '../../expression/dialects.js';
import type { Expression } from '../../expression/parser.js';
import type { Invocation } from '../../invocation/invocation.js';
import { classOf, isNothing, isObject } from '../../support/classes.js';
import { escaped, type EscapeOptions } from './escapes.js';
import type { Page } from './page.js';

export interface PropertyOptions {
  /** An expression. The default is the top of the stack. */
  readonly value?: string;
  /** For a value that is null. */
  readonly default?: unknown;
}

interface KnownConverter {
  readonly type: unknown;
  readonly write: Scalar['write'];
}

/** For the class whose property each expression read last. */
const converters = new WeakMap<Expression, KnownConverter>();

/** A value as Struts prints it: a list in brackets, and a date without its time. */
export function printedAsStruts(invocation: Invocation, value: unknown): string {
  if (value instanceof Date && invocation.runtime.plans.scalarFor(Date)?.write === undefined)
    return invocation.formats.formatDate(value, 'short');
  return isObject(value) && isCollection(value) ? strutsText(value) : invocation.display(value);
}

function converterOf({ valueStack, runtime }: Invocation, expression: Expression): Scalar['write'] {
  const owner = valueStack.root.lastOwner;
  if (expression.property === undefined || !isObject(owner)) return undefined;
  let known = converters.get(expression);
  if (known === undefined || known.type !== owner.constructor) {
    const type = classOf(owner);
    const write = type && runtime.plans.scalarOfProperty(type, expression.property)?.write;
    converters.set(expression, (known = { type: owner.constructor, write }));
  }
  return known.write;
}

/** In a Struts application a property is printed by its own converter. */
export function propertyText(page: Page, source: unknown, fallback?: unknown): string {
  const { invocation } = page;
  const value = source === undefined ? invocation.valueStack.peek() : page.resolve(source);
  // Text is what a converter would give, or what was typed and did not convert.
  if (typeof value === 'string') return value;
  if (page.struts === undefined || isNothing(value)) return invocation.display(value ?? fallback);
  const write =
    typeof source === 'string' ? converterOf(invocation, page.expressions.get(source)) : undefined;
  return write === undefined ? printedAsStruts(invocation, value) : write(value, invocation.formats);
}

export function property(page: Page, options: PropertyOptions & EscapeOptions): string | SafeHtml {
  return escaped(propertyText(page, options.value, options.default), options);
}
