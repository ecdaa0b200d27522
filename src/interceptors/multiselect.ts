import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { MULTISELECT_MARKER } from '../request/parameters.js';

/** A list with nothing chosen sends only its marker, which this turns into an empty list. */
export class MultiselectInterceptor extends StepInterceptor {
  before({ context: { parameters } }: Invocation): void {
    for (const [field] of parameters.takeMarkers(MULTISELECT_MARKER)) {
      if (!parameters.has(field)) parameters.set(field, []);
    }
  }
}
