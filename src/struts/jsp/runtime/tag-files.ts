import { isNothing } from '../../../support/classes.js';
import { andThen, type MaybePromise } from '../../../support/maybe-promise.js';
import {
  Double,
  Markup,
  concat,
  exact,
  plain,
  textOf,
  toBoolean,
  toInteger,
  toNumber,
} from '../el/values.js';
import { resolvePath } from '../sources/web-paths.js';
import { renderIn } from './dispatch.js';
import { PageScope } from './page-request.js';
import type { Body, TemplatePart } from './template-part.js';

export interface AttributeOptions {
  readonly required?: boolean;
  readonly fragment?: boolean;
  readonly type?: string;
}

export interface VariableOptions {
  /** The attribute that holds the name by which the caller knows it. */
  readonly nameFrom?: string;
  readonly scope?: string;
}

/** A part of the calling page, which a tag file may run. */
class Fragment {
  readonly #body: Body;

  constructor(body: Body) {
    this.#body = body;
  }

  static bodyOf(value: unknown): Body | undefined {
    return value instanceof Fragment ? value.#body : undefined;
  }
}

function coerce(value: unknown, type: string, timeZone: string): unknown {
  if (type === 'String') return concat([value], timeZone);
  if (isNothing(plain(value))) return undefined;
  if (type === 'Boolean') return toBoolean(value);
  if (type === 'Double' || type === 'Float') return new Double(Number(toNumber(value)));
  if (type === 'Integer' || type === 'Short' || type === 'Byte') return toInteger(value);
  return type === 'Long' || /Big(?:Decimal|Integer)$/.test(type) ? toNumber(value) : exact(value);
}

/** The page scope of one call of a tag file. */
export class TagFileScope extends PageScope {
  readonly #declared = new Set<string>();
  readonly #variables: { own: string; callers: string; scope: string; before: unknown }[] = [];
  #dynamic: Map<string, unknown> | undefined;

  private constructor(
    private readonly caller: TemplatePart,
    private readonly attributes: Readonly<Record<string, unknown>>,
    private readonly body: Body | undefined,
  ) {
    super(caller.page.request, caller.page.file, caller.page.parameters, false);
  }

  static render(
    caller: TemplatePart,
    path: string,
    attributes: Readonly<Record<string, unknown>>,
    body?: Body,
  ): MaybePromise<string> {
    const scope = new TagFileScope(caller, attributes, body);
    // A directive holds for the whole file, also above its own line.
    for (const [name, value] of Object.entries(attributes))
      if (typeof value !== 'function') scope.set(name, plain(value));
    return andThen(renderIn(scope, caller, resolvePath(path, caller.page.file) ?? path), (markup) => {
      scope.#handOver('AT_BEGIN', 'AT_END');
      for (const { callers, scope: lifetime, before } of scope.#variables)
        if (lifetime === 'NESTED') caller.setAttribute(callers, before, 'page');
      return markup;
    });
  }

  static running({ page }: TemplatePart): TagFileScope {
    if (page instanceof TagFileScope) return page;
    throw new Error('This is a tag file. Use it as a tag: it cannot be included or be a result.');
  }

  declareAttribute(part: TemplatePart, name: string, { required, type = 'String' }: AttributeOptions): void {
    this.#declared.add(name);
    this.#dynamic?.delete(name);
    if (!Object.hasOwn(this.attributes, name)) {
      if (required === true) throw new Error(`The attribute ${name} is required.`);
      return;
    }
    const value = this.attributes[name];
    part.setAttribute(
      name,
      typeof value === 'function' ? new Fragment(value as Body) : coerce(value, type, part.timeZone),
      'page',
    );
  }

  declareDynamicAttributes(name: string): void {
    const rest = Object.entries(this.attributes).filter(([key]) => !this.#declared.has(key));
    this.#dynamic = new Map(rest.map(([key, value]) => [key, plain(value)]));
    this.set(name, this.#dynamic);
  }

  declareVariable(own: string, { nameFrom, scope = 'NESTED' }: VariableOptions): void {
    const callers = nameFrom === undefined ? own : textOf(this.attributes[nameFrom]);
    this.#variables.push({ own, callers, scope, before: this.caller.page.get(callers) });
  }

  /** Runs the body, or a fragment attribute, in the caller's scope. */
  invoke(fragment?: string): MaybePromise<Markup> {
    const { caller } = this;
    const body = fragment === undefined ? this.body : Fragment.bodyOf(this.get(fragment));
    if (body === undefined) return new Markup('');
    this.#handOver('AT_BEGIN', 'NESTED');
    return caller.page.run(caller.invocation, () => caller.asValue(() => caller.capture(body)));
  }

  #handOver(...lifetimes: string[]): void {
    const { caller } = this;
    for (const { own, callers, scope } of this.#variables)
      if (lifetimes.includes(scope))
        caller.setAttribute(callers, caller.exactValue(own, this.get(own)), 'page');
  }
}
