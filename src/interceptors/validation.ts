import { SKIP_VALIDATION, methodMetadata } from '../action/decorators.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { pathIdentity } from '../request/path.js';
import { andThen, type MaybePromise } from '../support/maybe-promise.js';
import type { ParamReader } from '../support/param-reader.js';
import type { Violation } from '../validation/validator.js';
import { violationMessage } from '../validation/violation-message.js';
import { callInTurn, lifecycleMethods } from './lifecycle.js';
import type { InterceptorSite } from './interceptor-site.js';

function report(violations: readonly Violation[], invocation: Invocation): void {
  if (violations.length === 0) return;
  // A field that did not convert has its error; its rules would only judge the value that it had before.
  const unconverted = new Set([...(invocation.binder.failures?.keys() ?? [])].map(pathIdentity));
  const findText = invocation.bundles.length === 0 ? undefined : invocation.findText.bind(invocation);
  for (const violation of violations) {
    if (unconverted.size > 0 && unconverted.has(pathIdentity(violation.path))) continue;
    invocation.messages.addFieldError(violation.path, violationMessage(violation, findText));
  }
}

/** Checks the class-validator rules of the model and the action, then calls `validateX` and `validate`. */
export class ValidationInterceptor extends StepInterceptor {
  private constructor(
    private readonly checksRules: boolean,
    readonly methods: readonly string[],
  ) {
    super();
  }

  static build(params: ParamReader, site: InterceptorSite): ValidationInterceptor | undefined {
    const methods = lifecycleMethods(site, 'validate', params.boolean('alwaysInvokeValidate', true));
    const interceptor = new ValidationInterceptor(
      params.boolean('declarative', true),
      params.boolean('programmatic', true) ? methods : [],
    );
    return methodMetadata(SKIP_VALIDATION, site.type, site.method) === true ? undefined : interceptor;
  }

  before(invocation: Invocation): MaybePromise<void> {
    return andThen(
      this.checksRules ? invocation.endpoint.validator.validate(invocation.subjects) : [],
      (violations) => {
        report(violations, invocation);
        return callInTurn(this.methods, invocation);
      },
    );
  }
}
