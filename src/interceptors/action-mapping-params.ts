import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import type { ParamReader } from '../support/param-reader.js';
import type { InterceptorSite } from './interceptor-site.js';

export function bindVariables({ mapping, binder, roots, formats }: Invocation): MaybePromise<void> {
  for (const [name, value] of Object.entries(mapping.variables ?? {}))
    binder.bind(roots, name, [value], undefined, formats);
  return binder.finish();
}

/** Binds the variables of a name such as `orders/{id}`. */
export class ActionMappingParamsInterceptor extends StepInterceptor {
  static build(_params: ParamReader, site: InterceptorSite): ActionMappingParamsInterceptor | undefined {
    return site.hasVariables ? new ActionMappingParamsInterceptor() : undefined;
  }

  before(invocation: Invocation): MaybePromise<void> {
    return bindVariables(invocation);
  }
}
