import type { NameFilter } from '../binding/binder.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import type { ParamReader } from '../support/param-reader.js';
import { anchored } from '../support/text.js';

function nameFilter(accepted: readonly RegExp[], excluded: readonly RegExp[]): NameFilter | undefined {
  if (accepted.length + excluded.length === 0) return undefined;
  return (name) => {
    if (excluded.some((pattern) => pattern.test(name))) return 'it matches excludeParams';
    return accepted.length > 0 && !accepted.some((pattern) => pattern.test(name))
      ? 'it is not in acceptParamNames'
      : undefined;
  };
}

/** Binds the request's parameters to the model and the action. */
export class ParamsInterceptor extends StepInterceptor {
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

  before(invocation: Invocation): void {
    const { parameters } = invocation.context;
    invocation.parametersBound = true;
    if (parameters.size === 0) return;
    if (invocation.runtime.devMode) invocation.dropped = new Map();
    invocation.binder.bindAll(
      invocation.roots,
      parameters,
      invocation.formats,
      this.filter,
      invocation.dropped,
    );
  }
}
