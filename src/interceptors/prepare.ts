import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import type { ParamReader } from '../support/param-reader.js';
import { callInTurn, lifecycleMethods } from './lifecycle.js';
import type { InterceptorSite } from './interceptor-site.js';

/** Calls `prepareX` and `prepare`. */
export class PrepareInterceptor extends StepInterceptor {
  private constructor(private readonly methods: readonly string[]) {
    super();
  }

  static build(params: ParamReader, site: InterceptorSite): PrepareInterceptor | undefined {
    const methods = lifecycleMethods(
      site,
      'prepare',
      params.boolean('alwaysInvokePrepare', true),
      params.boolean('firstCallPrepareDo', false),
    );
    return methods.length === 0 ? undefined : new PrepareInterceptor(methods);
  }

  before(invocation: Invocation): MaybePromise<void> {
    return callInTurn(this.methods, invocation);
  }
}
