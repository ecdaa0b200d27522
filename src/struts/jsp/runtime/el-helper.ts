import { isDouble } from '../../../binding/doubles.js';
import { asValue } from '../../../expression/members.js';
import { isObject, type Bag } from '../../../support/classes.js';
import { remember } from '../../../support/memo.js';
import { compileEl, type ElExpression, type ElScope } from '../el/compile-el.js';
import { FUNCTIONS_URI, JSTL_FUNCTIONS } from '../el/jstl-functions.js';
import { Lambda } from '../el/streams.js';
import { Double, concat, literal, plain, textOf, toBoolean } from '../el/values.js';
import { IMPLICIT_OBJECTS } from './implicit-objects.js';
import { SCOPE_NAMES, type TemplatePart } from './template-part.js';

/** What is registered for a library's address and a name. Neither finds what every object inherits. */
export function registered<T>(
  libraries: Readonly<Record<string, Readonly<Record<string, T>>>> | undefined,
  uri: string,
  name: string,
): T | undefined {
  return libraries && Object.hasOwn(libraries, uri) && Object.hasOwn(libraries[uri]!, name)
    ? libraries[uri]![name]
    : undefined;
}

export class PageElScope implements ElScope {
  constructor(private readonly part: TemplatePart) {}

  get timeZone(): string {
    return this.part.timeZone;
  }

  find(name: string): unknown {
    const { part } = this;
    const implicit = IMPLICIT_OBJECTS.get(name);
    if (implicit !== undefined) return implicit(part);
    const value = part.exactValue(name, asValue(part.findAttribute(name)));
    return Number.isInteger(value) && this.#isDoubleOnStack(name, value)
      ? new Double(value as number)
      : value;
  }

  #isDoubleOnStack(name: string, value: unknown): boolean {
    const { page, invocation } = this.part;
    if (page.has(name)) return false;
    const owner = invocation.valueStack.objects.findLast((each) => isObject(each) && name in each);
    return isDouble(owner, name) && (owner as Bag)[name] === value;
  }

  hides(owner: unknown, key: string, value: unknown): boolean {
    return this.part.invocation.valueStack.hides(owner, key, value);
  }

  memberOf(value: unknown, name: string): unknown {
    return this.part.invocation.valueStack.memberOf(value, name);
  }

  assign(name: string, value: unknown): void {
    const { part } = this;
    const scope =
      value instanceof Lambda ? undefined : SCOPE_NAMES.find((each) => part.scope(each).has(name));
    part.setAttribute(name, value, scope ?? 'page');
  }

  callFunction(prefix: string, name: string, args: unknown[]): unknown {
    const { page, site } = this.part;
    const uri = page.prefixes?.get(prefix) ?? (prefix === 'fn' ? FUNCTIONS_URI : prefix);
    const standard = uri === FUNCTIONS_URI ? JSTL_FUNCTIONS.get(name) : undefined;
    if (standard !== undefined) return standard(...args);
    const custom = registered(site.functions, uri, name);
    if (custom !== undefined) return asValue(custom(...(args.map(plain) as never[])));
    throw this.part.notPorted(
      `${prefix}:${name}() is not registered. Add it to the option jsp.functions['${uri}'].`,
    );
  }
}

type Form<T> = (source: TemplateStringsArray) => T;

/** `el` in a template. An expression is a tagged template with no `${}`, so it cannot be text from a request. */
export interface El extends Form<unknown> {
  /** The plain value, for JavaScript. */
  readonly value: Form<unknown>;
  readonly text: Form<string>;
  readonly test: Form<boolean>;
  isTrue(value: unknown): boolean;
  /** The page's own markup, with values in it that are escaped when it is printed. */
  join(markup: TemplateStringsArray, ...values: unknown[]): unknown;
  concat(...values: unknown[]): unknown;
}

const expressions = new WeakMap<TemplateStringsArray, ElExpression>();

function compile(source: TemplateStringsArray): ElExpression {
  if (Array.isArray(source.raw) && source.length === 1) return compileEl(source[0]!);
  throw new TypeError('Write an expression as el`user.name`, with no ${} in it: data is never evaluated.');
}

export function elHelper(part: TemplatePart): El {
  const scope = new PageElScope(part);
  const evaluate: Form<unknown> = (source) => remember(expressions, source, compile)(scope);
  const joined = (...values: unknown[]): unknown => part.printable(concat(values, part.timeZone));
  return Object.assign((source: TemplateStringsArray) => part.printable(evaluate(source)), {
    value: (source: TemplateStringsArray) => plain(evaluate(source)),
    text: (source: TemplateStringsArray) => textOf(evaluate(source), part.timeZone),
    test: (source: TemplateStringsArray) => toBoolean(evaluate(source)),
    isTrue: toBoolean,
    join: (markup: TemplateStringsArray, ...values: unknown[]) =>
      joined(...markup.flatMap((text, index) => [literal(text), values[index]])),
    concat: joined,
  });
}
