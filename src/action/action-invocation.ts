import type { ExecutionContext } from '@nestjs/common';
import type { MaybePromise } from '../support/maybe-promise.js';
import type { ActionContext } from './action-context.js';

/** Runs right after the action or a short-circuit. A name that it returns replaces the result's. */
export type PreResultListener = (invocation: ActionInvocation, result: string) => MaybePromise<string | void>;

/**
 * An interceptor's view of the call.
 *
 * @example
 * intercept(host: ExecutionContext, next: CallHandler) {
 *   return ActionInvocation.of(host).context.session.has('user') ? next.handle() : of(LOGIN);
 * }
 */
export abstract class ActionInvocation {
  abstract readonly action: object;
  abstract readonly method: string;
  /** The action's name as it was asked for, with wildcards filled in. */
  abstract readonly name: string;
  abstract readonly namespace: string;
  abstract readonly context: ActionContext;

  abstract addPreResultListener(listener: PreResultListener): void;

  static of(executionContext: ExecutionContext): ActionInvocation {
    const { invocation } = executionContext as { invocation?: unknown };
    if (invocation instanceof ActionInvocation) return invocation;
    throw new Error(
      "ActionInvocation.of() works inside an action's stack. List the interceptor in the action's " +
        '`interceptors` or in a stack: global interceptors and @UseInterceptors run outside it.',
    );
  }
}
