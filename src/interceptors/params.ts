import { nameFilter, type NameFilter } from '../binding/name-filter.js';
import type { Root } from '../binding/roots.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { firstStep } from '../request/path.js';
import { andThen, type MaybePromise } from '../support/maybe-promise.js';
import type { ParamReader } from '../support/param-reader.js';
import { anchored, quote } from '../support/text.js';
import { restoreModelIfRefused } from './restore-model.js';

/** No parameter replaces a route's variable. A model that is a bindable property gives it a second name. */
function protectVariables({ mapping, context }: Invocation, { property, plan }: Root): void {
  if (property === undefined) return;
  const prefix = `${property.name}.`;
  for (const name in mapping.variables) {
    if (name.startsWith(prefix)) context.parameters.deletePath(name.slice(prefix.length));
    else if (plan.fields.has(firstStep(name))) context.parameters.deletePath(prefix + name);
  }
}

/** Binds the request's parameters to the model and the action. */
export class ParamsInterceptor extends StepInterceptor {
  #warned = false;

  private constructor(private readonly filter: NameFilter | undefined) {
    super();
  }

  static build(params: ParamReader): ParamsInterceptor {
    // Name order already puts a path after its parents, which is what Struts' `ordered` is for.
    params.boolean('ordered', false);
    return new ParamsInterceptor(
      nameFilter(
        params.patterns('acceptParamNames').map(anchored),
        params.patterns('excludeParams').map(anchored),
      ),
    );
  }

  before(invocation: Invocation): MaybePromise<void> {
    const { parameters } = invocation.context;
    invocation.parametersBound = true;
    if (parameters.size === 0) return undefined;
    restoreModelIfRefused(invocation);
    const { binder, roots, formats } = invocation;
    protectVariables(invocation, roots[0]!);
    if (invocation.runtime.devMode) invocation.dropped = new Map();
    if (roots.length === 1 || roots[0]!.plan.fields.size > 0 || this.#warned)
      return binder.bindAll(roots, parameters, formats, this.filter, invocation.dropped);
    const dropped = invocation.dropped ?? new Map<string, string>();
    return andThen(binder.bindAll(roots, parameters, formats, this.filter, dropped), () =>
      this.#warnOfLostEdit(invocation, roots[0]!, [...dropped.keys()]),
    );
  }

  /** A model with no bindable property at all, that a form tries to edit, is a mistake of the application. */
  #warnOfLostEdit(
    { endpoint, runtime, context }: Invocation,
    { object, plan }: Root,
    dropped: string[],
  ): void {
    if (context.incoming.method === 'GET') return;
    const rules = endpoint.validator.rulesOf(plan.type);
    const lost = dropped.find((name) => Object.hasOwn(object, firstStep(name)) || rules.has(firstStep(name)));
    if (lost === undefined) return;
    this.#warned = true;
    runtime.logger.warn(
      `${endpoint.place}: ${quote(lost)} was not bound, since the model (${plan.type.name}) has no bindable property. ` +
        "Mark its class's properties with @Bindable(), or keep the model in a property that has @Bindable(() => ItsType).",
    );
  }
}
