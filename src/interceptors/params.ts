import type { Refusal } from '../binding/targets.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import type { ParamReader } from '../support/param-reader.js';
import { anchored } from '../support/text.js';

/** Binds the request's parameters, in the order of their names, to the model and the action. */
export class ParamsInterceptor extends StepInterceptor {
  private constructor(
    private readonly accepted: readonly RegExp[],
    private readonly excluded: readonly RegExp[],
  ) {
    super();
  }

  static build(params: ParamReader): ParamsInterceptor {
    // Name order already puts a path after its parents, which is what Struts' `ordered` is for.
    params.boolean('ordered', false);
    return new ParamsInterceptor(
      params.patterns('acceptParamNames').map(anchored),
      params.patterns('excludeParams').map(anchored),
    );
  }

  before(invocation: Invocation): void {
    const { parameters } = invocation.context;
    invocation.parametersBound = true;
    if (parameters.size === 0) return;
    const { binder, roots, formats } = invocation;
    const filters = this.accepted.length + this.excluded.length > 0;
    const dropped = invocation.runtime.devMode ? (invocation.dropped = new Map<string, string>()) : undefined;
    for (const name of parameters.keys().sort()) {
      const hint = parameters.hintOf(name);
      if (hint === 'static') continue;
      const refusal =
        (filters ? this.#filter(name) : undefined) ??
        binder.bind(roots, name, parameters.getAll(name), hint, formats);
      if (refusal !== undefined) dropped?.set(name, refusal);
    }
    binder.finish();
  }

  #filter(name: string): Refusal | undefined {
    if (this.excluded.some((pattern) => pattern.test(name))) return 'it matches excludeParams';
    return this.accepted.length > 0 && !this.accepted.some((pattern) => pattern.test(name))
      ? 'it is not in acceptParamNames'
      : undefined;
  }
}
