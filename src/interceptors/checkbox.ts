import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { CHECKBOX_MARKER } from '../request/parameters.js';
import type { ParamReader } from '../support/param-reader.js';

/** An unticked box sends only its marker, which this turns into false, or an empty list. */
export class CheckboxInterceptor extends StepInterceptor {
  private constructor(
    private readonly prefix: string,
    private readonly uncheckedValue: string,
  ) {
    super();
  }

  static build(params: ParamReader): CheckboxInterceptor {
    return new CheckboxInterceptor(
      params.string('hiddenPrefix') ?? CHECKBOX_MARKER,
      params.string('uncheckedValue') ?? 'false',
    );
  }

  before({ context: { parameters } }: Invocation): void {
    for (const [field, markers] of parameters.takeMarkers(this.prefix)) {
      if (!parameters.has(field))
        parameters.set(field, this.uncheckedValue, markers.length > 1 ? 'unticked-group' : 'unticked');
    }
  }
}
