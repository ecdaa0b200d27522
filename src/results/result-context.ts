import { compileExpression, type Expression } from '../expression/parser.js';
import { parseTemplate, valueOfPart, type TemplatePart } from '../expression/template.js';
import type { Result } from '../invocation/endpoint.js';
import { fillText } from './fill-text.js';
import type { Invocation } from '../invocation/invocation.js';
import type { ActionAddress } from '../routing/links.js';
import type { Runtime } from '../invocation/runtime.js';
import { ParamReader } from '../support/param-reader.js';
import type { Views } from '../views/views.js';

export type Filled<T> = (invocation: Invocation) => T;

/** Where a result is being compiled. */
export interface ResultSite {
  readonly runtime: Runtime;
  readonly views: Views;
  /** The action's name is a pattern, so `{1}` means something. */
  readonly captures: boolean;
  /** Notes that the result leads to this action, to be looked for when all are known. */
  refersTo(kind: 'chain' | 'link', address: Partial<ActionAddress> & { name: string }): void;
  warn(message: string): void;
}

export type ResultCompiler = (params: ResultParams, site: ResultSite) => Result;

/** A promise is awaited or refused later, but that may never come if an earlier value fails. */
function heard(value: unknown): unknown {
  for (const item of [value].flat()) if (item instanceof Promise) item.catch(() => {});
  return value;
}

/** A result's parameters, with `${}` and `{1}` compiled. */
export class ResultParams extends ParamReader {
  readonly #parse: boolean;

  constructor(
    params: Readonly<Record<string, unknown>>,
    private readonly site: ResultSite,
  ) {
    super(params);
    this.raw('type');
    this.#parse = this.boolean('parse', true);
  }

  parts(text: string): TemplatePart[] {
    const { runtime, captures } = this.site;
    return parseTemplate(text, { expressions: this.#parse ? runtime.registry : undefined, captures });
  }

  text(name: string): Filled<string> | undefined {
    const text = this.string(name);
    return text === undefined ? undefined : this.textOf(text);
  }

  textOf(text: string): Filled<string> {
    const parts = this.parts(text);
    return (invocation) => fillText(parts, invocation);
  }

  /** Text that is one `${}` and nothing else gives the value itself, so a list stays a list. */
  value(given: unknown): Filled<unknown> {
    if (Array.isArray(given)) {
      const items = given.map((item) => this.value(item));
      return (invocation) => items.flatMap((item) => item(invocation));
    }
    if (typeof given !== 'string') return () => given;
    const parts = this.parts(given);
    return parts.length === 1
      ? (invocation) => heard(valueOfPart(parts[0]!, invocation))
      : (invocation) => fillText(parts, invocation);
  }

  expression(name: string, fallback?: string): Expression | undefined {
    const source = this.string(name) ?? fallback;
    return source === undefined ? undefined : compileExpression(source, this.site.runtime.registry);
  }
}
