import type { ModelDriven } from '../action/capabilities.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { hasMethod, isNothing, isObject, type Bag } from '../support/classes.js';
import { adopt, andThen, type MaybePromise } from '../support/maybe-promise.js';
import type { ParamReader } from '../support/param-reader.js';
import type { InterceptorSite } from './interceptor-site.js';
import { restoreModelIfRefused } from './restore-model.js';

/**
 * A schema has no class to write `new` for, so its property starts undefined, and `getModel()` with it.
 * Whether it is the model shows only when it holds something.
 */
function absentSchemaModel({ action, endpoint, runtime }: Invocation): MaybePromise<unknown> {
  const holder = action as Bag & ModelDriven<unknown>;
  const tried = [...runtime.plans.of(endpoint.type).fields.values()]
    .filter(
      ({ name, schema, shape, accessor }) =>
        schema && shape.kind === 'bean' && !accessor && isNothing(holder[name]),
    )
    .map(({ name }) => [name, holder[name]] as const);
  if (tried.length === 0) return undefined;
  for (const [name] of tried) holder[name] = {};
  return andThen(adopt(holder.getModel()), (model) => {
    for (const [name, before] of tried) if (holder[name] !== model) holder[name] = before;
    return model;
  });
}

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
    const found = andThen(adopt(action.getModel()), (model) => model ?? absentSchemaModel(invocation));
    return andThen(found, (model) => {
      push(model);
      restoreModelIfRefused(invocation);
    });
  }
}
