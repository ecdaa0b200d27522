import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { catchError, of, type Observable } from 'rxjs';
import type { Invocation } from '../invocation/invocation.js';
import { invocationOf } from '../invocation/step-interceptor.js';
import { isObject } from '../support/classes.js';
import { RequestRefusedError, TemplateError, messageOf } from '../support/errors.js';
import type { ParamReader } from '../support/param-reader.js';
import { logAt } from './log-level.js';
import type { InterceptorSite } from './interceptor-site.js';

/** Turns an error into the result that is mapped to its closest class. */
export class ExceptionInterceptor implements NestInterceptor {
  private constructor(
    /** By the prototype of the class. */
    private readonly results: ReadonlyMap<unknown, string>,
    private readonly log: ((message: string) => void) | undefined,
  ) {}

  static build(
    params: ParamReader,
    { exceptionMappings }: InterceptorSite,
  ): ExceptionInterceptor | undefined {
    const log = logAt(params, 'error');
    const logs = params.boolean('logEnabled', false);
    if (exceptionMappings.length === 0) return undefined;
    const results = exceptionMappings.map(({ exception, result }) => [exception.prototype, result] as const);
    return new ExceptionInterceptor(new Map(results.toReversed()), logs ? log : undefined);
  }

  intercept(host: ExecutionContext, next: CallHandler): Observable<unknown> {
    return next.handle().pipe(
      catchError((error: unknown) => {
        const result = this.map(error, invocationOf(host));
        if (result === undefined) throw error;
        return of(result);
      }),
    );
  }

  /** The result for the error, which is then on the value stack as `exception`. */
  readonly map = (thrown: unknown, invocation: Invocation): string | undefined => {
    // A 400 or a 503 of ours must keep its status, even where every Error is mapped.
    if (thrown instanceof RequestRefusedError) return undefined;
    const error = thrown instanceof TemplateError ? thrown.cause : thrown;
    let level: unknown = isObject(error) ? Object.getPrototypeOf(error) : null;
    while (level !== null && !this.results.has(level)) level = Object.getPrototypeOf(level);
    // A mapping for every Error is about failures, and would hide a refusal by a guard or for a bad token.
    const isRefused = invocation.refusedByGuard || invocation.withheld !== undefined;
    if (isRefused && (level === null || level === Error.prototype || level === Object.prototype))
      return undefined;
    const result = this.results.get(level ?? Error.prototype);
    if (result === undefined) return undefined;
    this.log?.((thrown instanceof Error && thrown.stack) || messageOf(thrown));
    invocation.exceptionMapped = true;
    invocation.mappedError = { error: thrown, logged: this.log !== undefined };
    invocation.valueStack.push({
      exception: error,
      exceptionStack: error instanceof Error ? error.stack : undefined,
    });
    return result;
  };
}
