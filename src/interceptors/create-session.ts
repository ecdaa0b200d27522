import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';

/** Starts a session, whether or not anything is written to it. */
export class CreateSessionInterceptor extends StepInterceptor {
  before({ context }: Invocation): void {
    context.session.create();
  }
}
