import { ALLOWED_HTTP_METHODS, methodMetadata, withHead, type Verb } from '../action/decorators.js';
import type { Invocation } from '../invocation/invocation.js';
import { refuseVerb } from '../invocation/serve.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import type { ParamReader } from '../support/param-reader.js';
import type { InterceptorSite } from './interceptor-site.js';

/** Enforces `@AllowedHttpMethod` on the method, or else on the class. */
export class HttpMethodInterceptor extends StepInterceptor {
  private constructor(
    private readonly verbs: readonly Verb[],
    private readonly resultName: string,
  ) {
    super();
  }

  static build(params: ParamReader, { type, method }: InterceptorSite): HttpMethodInterceptor | undefined {
    const resultName = params.string('badRequestResultName') ?? 'bad-request';
    const verbs =
      methodMetadata<Verb[]>(ALLOWED_HTTP_METHODS, type, method) ??
      (Reflect.getMetadata(ALLOWED_HTTP_METHODS, type) as Verb[] | undefined);
    return verbs && new HttpMethodInterceptor(withHead(verbs), resultName);
  }

  before({ context, endpoint }: Invocation): string | void {
    if (this.verbs.includes(context.incoming.method as Verb)) return undefined;
    if (endpoint.results.has(this.resultName)) return this.resultName;
    throw refuseVerb(context, this.verbs);
  }
}
