import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import type { ParamReader } from '../support/param-reader.js';
import type { InterceptorSite } from './interceptor-site.js';

/** Binds the variables of a name such as `orders/{id}`. */
export class ActionMappingParamsInterceptor extends StepInterceptor {
  static build(_params: ParamReader, site: InterceptorSite): ActionMappingParamsInterceptor | undefined {
    return site.hasVariables ? new ActionMappingParamsInterceptor() : undefined;
  }

  before({ mapping, binder, roots, formats }: Invocation): void {
    for (const [name, value] of Object.entries(mapping.variables ?? {}))
      binder.bind(roots, name, [value], undefined, formats);
    binder.finish();
  }
}
