import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { finalize, type Observable } from 'rxjs';
import { joinPath } from '../routing/links.js';
import { invocationOf } from '../invocation/step-interceptor.js';
import type { ParamReader } from '../support/param-reader.js';
import { logAt } from './log-level.js';

/** Logs how long the rest of the stack took. */
export class TimerInterceptor implements NestInterceptor {
  private constructor(private readonly log: (message: string) => void) {}

  static build(params: ParamReader): TimerInterceptor {
    return new TimerInterceptor(logAt(params, 'info'));
  }

  intercept(host: ExecutionContext, next: CallHandler): Observable<unknown> {
    const { namespace, name, method } = invocationOf(host).endpoint;
    const start = performance.now();
    const report = (): void =>
      this.log(`${joinPath(namespace, name)}!${method} took ${(performance.now() - start).toFixed(1)} ms`);
    return next.handle().pipe(finalize(report));
  }
}
