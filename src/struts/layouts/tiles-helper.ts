import { isNothing } from '../../support/classes.js';
import { andThen, type MaybePromise } from '../../support/maybe-promise.js';
import { quote, suggest } from '../../support/text.js';
import { exact, plain, textOf, toBoolean } from '../jsp/el/values.js';
import { Surrounding } from '../jsp/runtime/page-request.js';
import type { Body, TemplatePart } from '../jsp/runtime/template-part.js';
import { TilesAttribute, TilesContext } from './tiles-context.js';
import type { TilesDefinitions } from './tiles-definitions.js';
import { CONTEXT, TilesRenderer } from './tiles-renderer.js';

type Options = Readonly<Record<string, unknown>>;

/** What the tags in a body put their attributes on, add their items to, and give their definition to. */
const RECEIVER = new Surrounding<TilesContext>();
const LIST = new Surrounding<TilesAttribute[]>();
const INNER = new Surrounding<{ definition?: TilesContext }>();

const optional = (value: unknown): string | undefined => textOf(value) || undefined;

function attributeOf(given: unknown, type?: unknown, role?: unknown, expression?: unknown): TilesAttribute {
  const value = exact(given);
  if (value instanceof TilesAttribute) return value;
  const source = optional(expression);
  return new TilesAttribute({
    value: source && value === '' ? undefined : value,
    type: optional(type),
    role: optional(role),
    expression: source,
  });
}

function withTemplate(context: TilesContext, template: unknown, options: Options): TilesContext {
  if (optional(template) ?? optional(options.templateExpression))
    context.template = attributeOf(
      optional(template),
      options.templateType ?? 'template',
      undefined,
      options.templateExpression,
    );
  context.preparer = optional(options.preparer);
  context.role = optional(options.role);
  return context;
}

/** `tiles` in a template: the tags of Tiles 2 and 3. */
export class TilesHelper {
  readonly #renderer: TilesRenderer;

  constructor(
    private readonly part: TemplatePart,
    private readonly definitions: TilesDefinitions,
  ) {
    this.#renderer = new TilesRenderer(part, definitions);
  }

  get #current(): TilesContext | undefined {
    return this.part.page.request.get(CONTEXT);
  }

  insertAttribute(name: string | undefined, options: Options = {}, body?: Body): MaybePromise<string> {
    const renderer = this.#renderer;
    return andThen(this.#find(name, options), (attribute) => {
      if (
        attribute === undefined ||
        (toBoolean(options.ignore) && isNothing(plain(renderer.valueOf(attribute))))
      )
        return '';
      return andThen(this.#filled(TilesContext.below(this.#current), body), (context) =>
        renderer.attribute(attribute, context),
      );
    });
  }

  insertDefinition(name: string, options: Options = {}, body?: Body): MaybePromise<string> {
    const definition = this.#renderer.findDefinition(name);
    if (definition === undefined && toBoolean(options.ignore)) return '';
    if (definition === undefined) throw this.definitions.missing(name);
    const start = withTemplate(TilesContext.below(this.#current), options.template, options);
    return andThen(this.#filled(start, body), (context) => this.#renderer.definition(definition, context));
  }

  insertTemplate(template: string | undefined, options: Options = {}, body?: Body): MaybePromise<string> {
    const start = withTemplate(TilesContext.below(this.#current), template, options);
    return andThen(this.#filled(start, body), (context) => this.#renderer.template(context));
  }

  getAsString(name: string | undefined, options: Options = {}): MaybePromise<unknown> {
    return andThen(
      this.#find(name, options),
      (attribute) => attribute && this.part.printable(this.#renderer.valueOf(attribute)),
    );
  }

  /** With no name, all of them. */
  importAttribute(name?: string, options: Options = {}): void {
    const context = this.#current ?? new TilesContext();
    for (const each of name === undefined
      ? new Set([...context.cascaded.keys(), ...context.local.keys()])
      : [name]) {
      const attribute = context.get(each);
      const value = attribute && this.#renderer.valueOf(attribute);
      if (!isNothing(value))
        this.part.setAttribute((name && optional(options.toName)) ?? each, value, options.scope ?? 'page');
      else if (name !== undefined && !toBoolean(options.ignore)) throw this.#missing(name);
    }
  }

  /** @param body Holds the definition that is its value. */
  putAttribute(name: string, value: unknown, options: Options = {}, body?: Body): MaybePromise<void> {
    const receiver = this.#surrounding(RECEIVER);
    return andThen(this.#given(value, options, body), (attribute) =>
      receiver.put(name, attribute, toBoolean(options.cascade)),
    );
  }

  addAttribute(value: unknown, options: Options = {}, body?: Body): MaybePromise<void> {
    const list = this.#surrounding(LIST);
    return andThen(this.#given(value, options, body), (attribute) => void list.push(attribute));
  }

  putListAttribute(name: string, options: Options = {}, body?: Body): MaybePromise<void> {
    const receiver = this.#surrounding(RECEIVER);
    return andThen(this.#list(options, body), (attribute) =>
      receiver.put(name, attribute, toBoolean(options.cascade)),
    );
  }

  addListAttribute(options: Options = {}, body?: Body): MaybePromise<void> {
    const list = this.#surrounding(LIST);
    return andThen(this.#list(options, body), (attribute) => void list.push(attribute));
  }

  definition(options: Options = {}, body?: Body): MaybePromise<void> {
    const holder = this.part.page.request.get(INNER);
    return andThen(
      this.#filled(withTemplate(new TilesContext(), options.template, options), body),
      (definition) => {
        const [name, parentName] = [optional(options.name), optional(options.extends)];
        if (parentName !== undefined) {
          const parent = this.#renderer.findDefinition(parentName);
          if (parent === undefined) throw this.definitions.missing(parentName);
          definition.inherit(parent);
        }
        if (name !== undefined) this.#renderer.register(name, definition);
        if (holder !== undefined) holder.definition = definition;
      },
    );
  }

  #find(name: string | undefined, options: Options): MaybePromise<TilesAttribute | undefined> {
    if (!this.#renderer.permits(optional(options.role))) return undefined;
    const context = this.#current ?? new TilesContext();
    return andThen(this.#renderer.prepare(optional(options.preparer), context), () => {
      if (!isNothing(options.value)) return attributeOf(options.value);
      const found = context.get(name ?? '');
      if (found !== undefined) return found;
      if (!isNothing(options.defaultValue))
        return attributeOf(options.defaultValue, options.defaultValueType, options.defaultValueRole);
      if (toBoolean(options.ignore)) return undefined;
      throw this.#missing(name ?? '');
    });
  }

  #missing(name: string): Error {
    const { local = [], cascaded = [] } = this.#current ?? {};
    const remedy = suggest(
      name,
      [...local, ...cascaded].map(([key]) => key),
    );
    return new Error(
      `There is no Tiles attribute ${quote(name)} here. An inserted page sees only those that cascade. ${remedy}`,
    );
  }

  #surrounding<T>(key: Surrounding<T>): T {
    const value = this.part.page.request.get(key);
    if (value === undefined)
      throw new Error('This tag belongs in one that inserts or defines something, or in a list.');
    return value;
  }

  /** Runs a body for what its tags do. What it prints is dropped, as in Tiles. */
  #collect<T>(key: Surrounding<T>, value: T, body: Body | undefined): MaybePromise<T> {
    const { part } = this;
    return body === undefined
      ? value
      : andThen(
          part.page.request.with(key, value, () => part.capture(body)),
          () => value,
        );
  }

  #filled(context: TilesContext, body: Body | undefined): MaybePromise<TilesContext> {
    return this.#collect(RECEIVER, context, body);
  }

  #given(
    value: unknown,
    { type, role, expression }: Options,
    body: Body | undefined,
  ): MaybePromise<TilesAttribute> {
    return andThen(this.#collect(INNER, {}, body), ({ definition }) =>
      attributeOf(definition ?? value, type, role, expression),
    );
  }

  #list(options: Options, body: Body | undefined): MaybePromise<TilesAttribute> {
    const parts = { role: optional(options.role), inherit: toBoolean(options.inherit) };
    return andThen(this.#collect(LIST, [], body), (value) => new TilesAttribute({ value, ...parts }));
  }
}
