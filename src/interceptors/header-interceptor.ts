import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import type { Exemptions } from './exemptions.js';

/** Sets one policy header, unless the host has set it. */
export abstract class HeaderInterceptor extends StepInterceptor {
  protected constructor(
    private readonly name: string,
    private readonly value: string | ((invocation: Invocation) => string),
    private readonly exemptions: Exemptions,
  ) {
    super();
  }

  before(invocation: Invocation): void {
    const { reply } = invocation.context;
    if (this.exemptions.cover(invocation) || reply.hasHeader(this.name)) return;
    reply.header(this.name, typeof this.value === 'string' ? this.value : this.value(invocation));
  }
}
