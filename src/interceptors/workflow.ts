import { INPUT_CONFIG, methodMetadata, type InputConfigOptions } from '../action/decorators.js';
import { INPUT } from '../action/result-names.js';
import { unwrap } from '../invocation/interceptor-stack.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { callMethod, hasMethod } from '../support/classes.js';
import { andThen, type MaybePromise } from '../support/maybe-promise.js';
import type { ParamReader } from '../support/param-reader.js';
import type { InterceptorSite } from './interceptor-site.js';

/** Stops with `input` when there are errors. */
export class WorkflowInterceptor extends StepInterceptor {
  private constructor(
    readonly resultName: string,
    readonly methodName: string | undefined,
  ) {
    super();
  }

  static build(params: ParamReader, { type, method }: InterceptorSite): WorkflowInterceptor {
    const configured = params.string('inputResultName') ?? INPUT;
    const { resultName = configured, methodName } =
      methodMetadata<InputConfigOptions>(INPUT_CONFIG, type, method) ?? {};
    if (methodName !== undefined && !hasMethod(type, methodName)) {
      throw new Error(
        `@InputConfig on ${type.name}.${method} names the method "${methodName}". Add it, or correct the name.`,
      );
    }
    return new WorkflowInterceptor(resultName, methodName);
  }

  before(invocation: Invocation): MaybePromise<string | void> {
    if (!invocation.messages.hasErrors()) return undefined;
    const name =
      this.methodName === undefined
        ? this.resultName
        : unwrap(callMethod(invocation.action, this.methodName, invocation.context));
    return andThen(
      name,
      (result) => (invocation.rejectedAs = typeof result === 'string' ? result : this.resultName),
    );
  }
}
