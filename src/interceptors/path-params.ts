import { ConversionError } from '../formats/conversion-error.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { isNothing } from '../support/classes.js';
import { RequestRefusedError } from '../support/errors.js';
import { andThen, type MaybePromise } from '../support/maybe-promise.js';
import { bindVariables } from './action-mapping-params.js';

/** In a form these are an empty field. In a path they would make `update` look like `create`. */
function namesNothing({ mapping, binder: { converted } }: Invocation, name: string): boolean {
  const text = mapping.variables?.[name];
  if (!text) return false;
  return text.trim() === '' || (converted?.has(name) === true && isNothing(converted.get(name)));
}

/** For an action's `pathParams`: takes them out of the request, and binds those of the path before `prepare`. */
export class PathParamsInterceptor extends StepInterceptor {
  constructor(private readonly names: readonly string[]) {
    super();
  }

  before(invocation: Invocation): MaybePromise<void> {
    const { context, mapping, binder } = invocation;
    const { parameters } = context;
    // A model that is a bindable property gives its own properties a second name.
    const model = invocation.roots[0]!.property?.name;
    for (const name of this.names) {
      if (mapping.variables?.[name] !== undefined) continue;
      parameters.deletePath(name);
      if (model !== undefined) parameters.deletePath(`${model}.${name}`);
    }

    return andThen(bindVariables(invocation), () => {
      for (const name of this.names) {
        const failure = binder.failures?.get(name);
        // There is no field to show it at. What a converter throws is the request's error, as a pipe's is.
        if (failure !== undefined && !(failure.cause instanceof ConversionError)) throw failure.cause;
        if (failure !== undefined || namesNothing(invocation, name))
          throw new RequestRefusedError('E_NO_ACTION', 'Nothing has this address.', {
            cause: failure?.cause,
          });
      }
    });
  }
}
