import type { ModelDriven } from '../action/capabilities.js';
import type { Bean, Field } from '../binding/shapes.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { firstStep } from '../request/path.js';
import { hasMethod, isNothing, isObject, type Bag } from '../support/classes.js';
import { adopt, andThen, type MaybePromise } from '../support/maybe-promise.js';
import type { ParamReader } from '../support/param-reader.js';
import { isSafe } from '../support/request-kinds.js';
import type { InterceptorSite } from './interceptor-site.js';
import { restoreModelIfRefused } from './restore-model.js';

function modelOf({ action }: Invocation): MaybePromise<unknown> {
  return adopt((action as ModelDriven<unknown>).getModel());
}

function push(invocation: Invocation, model: unknown): void {
  if (isObject(model)) invocation.setModel(model);
}

/** The bindable properties that hold no object yet. Struts leaves such a model out, so a class needs `strict`. */
function absentObjects({ action, endpoint, runtime }: Invocation): Field[] {
  return [...runtime.plans.of(endpoint.type).fields.values()].filter(
    ({ name, schema, shape, accessor, lazy }) =>
      shape.kind === 'bean' &&
      (schema !== undefined || runtime.strict !== undefined) &&
      !(accessor || lazy) &&
      isNothing((action as Bag)[name]),
  );
}

/** Which of them `getModel()` returns shows only when they hold something. The others are left as they were. */
function blankModel(invocation: Invocation): MaybePromise<unknown> {
  const holder = invocation.action as Bag;
  const tried = absentObjects(invocation).map((field) => [field, holder[field.name]] as const);
  if (tried.length === 0) return undefined;
  for (const [{ name, shape }] of tried) holder[name] = new (shape as Bean).type();
  return andThen(modelOf(invocation), (model) => {
    for (const [{ name }, before] of tried) if (holder[name] !== model) holder[name] = before;
    return model;
  });
}

/** With nothing to bind, only the page needs a model, and the method must see that no record was found. */
function onlyPageNeedsModel(invocation: Invocation): boolean {
  const { incoming, parameters } = invocation.context;
  const absent = absentObjects(invocation);
  if (absent.length === 0 || !(isSafe(incoming) || incoming.method === 'DELETE')) return false;
  const sent = parameters.keys().map(firstStep);
  return !absent.some(({ name, shape }) =>
    sent.some((step) => step === name || (shape as Bean).fields.has(step)),
  );
}

function pushModelOrBlank(invocation: Invocation): MaybePromise<void> {
  const found = andThen(modelOf(invocation), (model) => model ?? blankModel(invocation));
  return andThen(found, (model) => push(invocation, model));
}

/** The method may load or save a record, and put it in the property that holds the model. */
function followProperty(invocation: Invocation): void {
  const { property } = invocation.roots[0]!;
  if (property === undefined || (property.schema ?? invocation.runtime.strict) === undefined) return;
  invocation.addPreResultListener(() => push(invocation, (invocation.action as Bag)[property.name]));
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
    if (this.refresh)
      invocation.addPreResultListener(() => andThen(modelOf(invocation), (model) => push(invocation, model)));
    const found = andThen(modelOf(invocation), (model) => {
      if (!isNothing(model)) return model;
      if (!onlyPageNeedsModel(invocation)) return blankModel(invocation);
      return invocation.addPreResultListener(() => pushModelOrBlank(invocation));
    });
    return andThen(found, (model) => {
      push(invocation, model);
      if (!this.refresh && isObject(model)) followProperty(invocation);
      restoreModelIfRefused(invocation);
    });
  }
}
