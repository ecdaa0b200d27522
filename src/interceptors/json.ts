import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { isJsonType } from '../request/form-encoding.js';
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

  before({ context, binder, roots, formats }: Invocation): void {
    const { parameters, incoming } = context;
    if (!isJsonType(incoming.headers['content-type'])) return;
    const fields = Object.keys(incoming.body ?? {});
    for (const name of parameters.keys().sort()) {
      if (!fields.includes(name.split(/[.[]/, 1)[0]!)) continue;
      binder.bind(roots, `${this.root}.${name}`, parameters.getAll(name), parameters.hintOf(name), formats);
      parameters.delete(name);
    }
    binder.finish();
  }
}
