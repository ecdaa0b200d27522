import type { Type } from '@nestjs/common';
import { ActionSupport } from '../../action/action-support.js';
import { hasBindables } from '../../binding/declarations.js';
import type { Bean } from '../../binding/shapes.js';
import type { Endpoint } from '../../invocation/endpoint.js';
import type { Runtime } from '../../invocation/runtime.js';
import { classOf, hasMethod, isObject, lineage, type Bag } from '../../support/classes.js';
import { remember } from '../../support/memo.js';
import { ROUTE_ARGS_METADATA } from '../../support/nest-internals.js';

const RETURNS_PROPERTY = /^\w+\s*\(\)\s*\{\s*return this\.([\w$]+);?\s*\}$/;
const READS_REQUEST = /\b(?:parameters|body|query)\b/;

const words = new WeakMap<Type<object>, ReadonlySet<string>>();
const sources = new WeakMap<Type<object>, string>();

/** The application's own code of a class and its superclasses. */
function sourceOf(type: Type<object>): string {
  return remember(sources, type, () =>
    lineage(type)
      .filter((level) => level !== ActionSupport)
      .map((level) => Function.prototype.toString.call(level))
      .join('\n'),
  );
}

function wordsOf(type: Type<object>): ReadonlySet<string> {
  return remember(words, type, () => new Set(sourceOf(type).match(/[\p{L}_$][\p{L}\p{N}_$]*/gu)));
}

/** The names that the value stack finds on an object. */
export function propertyNames(object: object): string[] {
  const names: string[] = [];
  for (
    let level: unknown = object;
    isObject(level) && level !== Object.prototype;
    level = Object.getPrototypeOf(level)
  )
    if (!Array.isArray(level)) names.push(...Object.getOwnPropertyNames(level));
  return names
    .filter((name) => name !== 'constructor')
    .map((name) => name.replace(/^(?:get|is)(\p{Lu})/u, (_, first: string) => first.toLowerCase()));
}

/** What start-up can tell about an endpoint without running it. Where it cannot tell, it says so. */
export class KnownAction {
  #model: { readonly plan: Bean | undefined } | undefined;

  /** @param sample A new instance, if one can be made outside a request. It is asked only for its model. */
  constructor(
    readonly endpoint: Endpoint,
    readonly namespace: string,
    private readonly runtime: Runtime,
    private readonly sample: () => object | undefined,
  ) {}

  get model(): Type<object> | undefined {
    return this.#modelPlan?.type;
  }

  get #modelPlan(): Bean | undefined {
    return (this.#model ??= { plan: this.#findModel() }).plan;
  }

  get hasUnknownModel(): boolean {
    return hasMethod(this.endpoint.type, 'getModel') && this.model === undefined;
  }

  get plans(): Bean[] {
    return [this.#modelPlan ?? [], this.runtime.plans.of(this.endpoint.type)].flat();
  }

  /** For suggestions. */
  get properties(): string[] {
    const { model, endpoint } = this;
    const fields = [model ?? [], endpoint.type]
      .flat()
      .flatMap((type) =>
        Array.from(
          sourceOf(type).matchAll(/\bthis\.(\w+) =|^\s*(\w+)(?: =|;)/gm),
          (each) => each[1] ?? each[2]!,
        ),
      );
    return [
      ...propertyNames(endpoint.type.prototype as object),
      ...fields,
      ...this.plans.flatMap((plan) => [...plan.fields.keys()]),
    ];
  }

  /** Whether a name could be on its value stack. Code that merely mentions it may well put it there. */
  mayHave(name: string): boolean {
    return this.#classes.some((type) => wordsOf(type).has(name)) || this.properties.includes(name);
  }

  /** Whether something other than binding may take the parameter. */
  mayRead(name: string): boolean {
    const { type, method, interceptorStack } = this.endpoint;
    const stacked = interceptorStack.map((each) => each.name);
    if (type === ActionSupport || hasMethod(type, 'withParameters') || stacked.includes('alias')) return true;
    if (Reflect.hasMetadata(ROUTE_ARGS_METADATA, type, method)) return true;
    const code = this.#classes.map(sourceOf).join('\n');
    if (!READS_REQUEST.test(code)) return false;
    // An action that binds nothing at all may hand its parameters on as a whole.
    if (this.plans.every(({ fields }) => fields.size === 0)) return true;
    const isQuoted = [...'\'"`'].some((mark) => code.includes(mark + name));
    return isQuoted || (this.mayHave(name) && !this.properties.includes(name));
  }

  /** It is declared as one value, and so is no list. */
  isScalar(name: string): boolean {
    return this.plans.some(({ fields }) => fields.get(name)?.shape.kind === 'scalar');
  }

  /** Those whose code runs for it. */
  get #classes(): Type<object>[] {
    const { type, interceptorStack } = this.endpoint;
    // The library's own interceptors are steps, but for `exception`.
    const interceptors = interceptorStack.flatMap(
      ({ interceptor, step, name }) =>
        (step === undefined && name !== 'exception' && isObject(interceptor) && classOf(interceptor)) || [],
    );
    return [type, this.model ?? [], interceptors].flat();
  }

  /** Known only when `getModel()` gives a property that starts as the one class that it is ever set to. */
  #findModel(): Bean | undefined {
    const { type } = this.endpoint;
    if (!hasMethod(type, 'getModel')) return undefined;
    const [, property] = RETURNS_PROPERTY.exec(String((type.prototype as Bag).getModel)) ?? [];
    if (property === undefined) return undefined;
    const declared = this.runtime.plans.of(type).fields.get(property)?.shape;
    if (declared?.kind === 'bean') return declared;
    const held = (this.sample() as Bag | undefined)?.[property];
    const model = isObject(held) ? classOf(held) : undefined;
    if (model === undefined || !hasBindables(model)) return undefined;
    const assigned = sourceOf(type).split(`this.${property} = `).slice(1);
    const makesAnother = (code: string): boolean =>
      [...code.split(';', 1)[0]!.matchAll(/\bnew [\w$.]*?([\w$]+)\(/g)].some(
        ([, name]) => name !== model.name,
      );
    return assigned.some(makesAnother) ? undefined : this.runtime.plans.of(model);
  }
}
