import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { RequestRefusedError } from '../support/errors.js';
import { andThen, type MaybePromise } from '../support/maybe-promise.js';
import { bindVariables } from './action-mapping-params.js';

/** For an action's `pathParams`: takes them out of the request, and binds those of the path before `prepare`. */
export class PathParamsInterceptor extends StepInterceptor {
  constructor(private readonly names: readonly string[]) {
    super();
  }

  before(invocation: Invocation): MaybePromise<void> {
    const { context, mapping, binder } = invocation;
    const { parameters } = context;
    for (const name of this.names) if (mapping.variables?.[name] === undefined) parameters.deletePath(name);

    return andThen(bindVariables(invocation), () => {
      if (this.names.some((name) => binder.failures?.has(name)))
        throw new RequestRefusedError('E_NO_ACTION', 'Nothing has this address.');
    });
  }
}
