import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { finalize, type Observable } from 'rxjs';
import { joinPath } from '../routing/links.js';
import { invocationOf } from '../invocation/step-interceptor.js';

/** Logs the start and the end of the rest of the stack. */
export class LoggerInterceptor implements NestInterceptor {
  intercept(host: ExecutionContext, next: CallHandler): Observable<unknown> {
    const { runtime, endpoint } = invocationOf(host);
    const path = joinPath(endpoint.namespace, endpoint.name);
    runtime.logger.log(`Starting ${path}`);
    return next.handle().pipe(finalize(() => runtime.logger.log(`Finishing ${path}`)));
  }
}
