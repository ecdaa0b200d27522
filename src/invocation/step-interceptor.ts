import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { of, type Observable } from 'rxjs';
import { ActionInvocation } from '../action/action-invocation.js';
import { andThen, type MaybePromise } from '../support/maybe-promise.js';
import type { Invocation } from './invocation.js';

export function invocationOf(host: ExecutionContext): Invocation {
  return ActionInvocation.of(host) as Invocation;
}

/**
 * An interceptor that only acts on the way in. Having nothing to observe, a row of these is run by
 * the stack runner as a plain loop, with the same outcome as through `intercept`.
 */
export abstract class StepInterceptor implements NestInterceptor {
  /** A result name stops the stack. */
  abstract before(invocation: Invocation): MaybePromise<string | void>;

  intercept(host: ExecutionContext, next: CallHandler): MaybePromise<Observable<unknown>> {
    return andThen(this.before(invocationOf(host)), (result) =>
      result === undefined ? next.handle() : of(result),
    );
  }
}
