import { workflowMethods } from '../action/workflow-decorators.js';
import { unwrap } from '../invocation/interceptor-stack.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { callMethod } from '../support/classes.js';
import type { ParamReader } from '../support/param-reader.js';
import type { InterceptorSite } from './interceptor-site.js';
import { callInTurn } from './lifecycle.js';

/** Calls the methods that are marked `@Before`, `@BeforeResult` and `@After`. */
export class AnnotationWorkflowInterceptor extends StepInterceptor {
  private constructor(private readonly methods: ReturnType<typeof workflowMethods>) {
    super();
  }

  static build(_params: ParamReader, { type }: InterceptorSite): AnnotationWorkflowInterceptor | undefined {
    const methods = workflowMethods(type);
    return Object.values(methods).flat().length === 0
      ? undefined
      : new AnnotationWorkflowInterceptor(methods);
  }

  async before(invocation: Invocation): Promise<string | void> {
    const { before, beforeResult, after } = this.methods;
    invocation.addPreResultListener(() => callInTurn(beforeResult, invocation));
    for (const method of before) {
      const result = await unwrap(callMethod(invocation.action, method, invocation.context));
      if (typeof result === 'string') return result;
    }
    invocation.afterResult(() => (invocation.exceptionMapped ? undefined : callInTurn(after, invocation)));
  }
}
