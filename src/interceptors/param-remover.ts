import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { pathIdentity } from '../request/path.js';
import type { ParamReader } from '../support/param-reader.js';

/** Drops a listed parameter when it has a listed value, such as the -1 of a list's header. */
export class ParamRemoverInterceptor extends StepInterceptor {
  private constructor(
    private readonly paths: ReadonlySet<string>,
    private readonly values: ReadonlySet<string | undefined>,
  ) {
    super();
  }

  static build(params: ParamReader): ParamRemoverInterceptor {
    return new ParamRemoverInterceptor(
      new Set(params.list('paramNames').map(pathIdentity)),
      new Set(params.list('paramValues')),
    );
  }

  before({ context: { parameters } }: Invocation): void {
    for (const name of parameters.keys())
      if (this.paths.has(pathIdentity(name)) && this.values.has(parameters.get(name)))
        parameters.delete(name);
  }
}
