import type { ModelDriven } from '../action/capabilities.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { hasMethod, isObject } from '../support/classes.js';
import { adopt, andThen, type MaybePromise } from '../support/maybe-promise.js';
import type { ParamReader } from '../support/param-reader.js';
import type { InterceptorSite } from './interceptor-site.js';

/** Puts the action's model on the value stack, where it is bound and read before the action. */
export class ModelDrivenInterceptor extends StepInterceptor {
  private constructor(private readonly refresh: boolean) {
    super();
  }

  static build(params: ParamReader, { type }: InterceptorSite): ModelDrivenInterceptor | undefined {
    const refresh = params.boolean('refreshModelBeforeResult', false);
    return hasMethod(type, 'getModel') ? new ModelDrivenInterceptor(refresh) : undefined;
  }

  before(invocation: Invocation): MaybePromise<void> {
    const action = invocation.action as ModelDriven<unknown>;
    const push = (model: unknown): void => {
      if (isObject(model)) invocation.setModel(model);
    };
    if (this.refresh) invocation.addPreResultListener(() => andThen(adopt(action.getModel()), push));
    return andThen(adopt(action.getModel()), push);
  }
}
