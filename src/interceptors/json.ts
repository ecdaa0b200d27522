import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { isJsonType } from '../request/form-encoding.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import type { ParamReader } from '../support/param-reader.js';

/** JSON bodies bind without this. With `root`, it binds them below that property, as Struts' JSON plugin does. */
export class JsonInterceptor extends StepInterceptor {
  private constructor(private readonly root: string) {
    super();
  }

  static build(params: ParamReader): JsonInterceptor | undefined {
    const root = params.string('root');
    return root === undefined ? undefined : new JsonInterceptor(root);
  }

  before({ context, binder, roots, formats }: Invocation): MaybePromise<void> {
    const { parameters, incoming } = context;
    if (!isJsonType(incoming.headers['content-type'])) return;
    return binder.bindAll(roots, parameters.takeJsonUnder(this.root), formats);
  }
}
