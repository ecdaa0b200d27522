import type { Type } from '@nestjs/common';
import type { ScopedModelDriven } from '../action/capabilities.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { hasMethod, isObject } from '../support/classes.js';
import { inTurn, type MaybePromise } from '../support/maybe-promise.js';
import type { ParamReader } from '../support/param-reader.js';
import type { InterceptorSite } from './interceptor-site.js';

/** Gives the action a model that is kept in the session or the request. */
export class ScopedModelDrivenInterceptor extends StepInterceptor {
  private constructor(
    private readonly modelType: Type<object>,
    private readonly scope: 'request' | 'session',
    private readonly key: string,
  ) {
    super();
  }

  static build(params: ParamReader, site: InterceptorSite): ScopedModelDrivenInterceptor | undefined {
    const scope = params.choice('scope', ['request', 'session'], 'request');
    const [name, named] = [params.string('name'), params.raw('className')];
    const configured = named !== undefined || name !== undefined || scope === 'session';
    if (!configured || !hasMethod(site.type, 'setModel') || !hasMethod(site.type, 'getModel'))
      return undefined;
    if (named === undefined)
      throw new Error('It needs the parameter className: the class of the model, or its name.');
    const modelType = typeof named === 'function' ? (named as Type<object>) : site.classNamed(String(named));
    site.runtime.sessions.codec.register(modelType);
    site.runtime.plans.of(modelType);
    return new ScopedModelDrivenInterceptor(
      modelType,
      scope,
      name ?? (typeof named === 'string' ? named : modelType.name),
    );
  }

  before({ action, context }: Invocation): MaybePromise<void> {
    const { modelType, key } = this;
    const scope = context[this.scope];
    const kept = scope.get(key);
    // The host's session keeps JSON, which forgets the class.
    const model =
      kept instanceof modelType ? kept : Object.assign(new modelType(), isObject(kept) ? kept : {});
    if (model !== kept) scope.set(key, model);
    const scoped = action as ScopedModelDriven<object>;
    return inTurn([() => scoped.setModel(model), () => scoped.setScopeKey?.(key)], (call) => call());
  }
}
