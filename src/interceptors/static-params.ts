import { assignTrusted } from '../binding/trusted.js';
import { parseTemplate } from '../expression/template.js';
import { fillText } from '../results/fill-text.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { isPlainObject } from '../support/classes.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import type { ParamReader } from '../support/param-reader.js';
import { ALIASES } from './alias.js';
import type { InterceptorSite } from './interceptor-site.js';

type Value = (invocation: Invocation) => unknown;

/** Each request gets its own copy, or one could change what the next is given. */
function fresh(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(fresh);
  if (value instanceof Date || value instanceof Map || value instanceof Set) return structuredClone(value);
  return isPlainObject(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, fresh(item)]))
    : value;
}

/** Sets the action's `params`. The request overrides those that are bindable, unless `overwrite` is on. */
export class StaticParamsInterceptor extends StepInterceptor {
  private constructor(
    private readonly values: readonly (readonly [string, Value])[],
    private readonly merge: boolean,
    private readonly overwrite: boolean,
  ) {
    super();
  }

  static build(
    params: ParamReader,
    { staticParams, captures, runtime }: InterceptorSite,
  ): StaticParamsInterceptor | undefined {
    const syntax = { captures, expressions: params.boolean('parse', false) ? runtime.registry : undefined };
    const [merge, overwrite] = [params.boolean('merge', true), params.boolean('overwrite', false)];
    const compile = (value: unknown): Value => {
      if (typeof value !== 'string') return () => fresh(value);
      const parts = parseTemplate(value, syntax);
      return (invocation) => fillText(parts, invocation);
    };
    const values = Object.entries(staticParams).flatMap(([name, value]) =>
      name === ALIASES ? [] : [[name, compile(value)] as const],
    );
    return values.length === 0 ? undefined : new StaticParamsInterceptor(values, merge, overwrite);
  }

  before(invocation: Invocation): MaybePromise<void> {
    const { roots, binder, runtime, formats, context } = invocation;
    for (const [name, valueFor] of this.values) {
      const value = valueFor(invocation);
      assignTrusted(roots, name, value, binder, runtime.plans, formats);
      if (this.overwrite) context.parameters.deletePath(name);
      if (this.merge && typeof value === 'string' && !context.parameters.has(name))
        context.parameters.set(name, value, 'static');
    }
    return binder.finish();
  }
}
