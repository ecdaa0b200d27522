import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';

/** Empties the session before the action runs. */
export class ClearSessionInterceptor extends StepInterceptor {
  before({ context }: Invocation): void {
    context.session.clear();
  }
}
