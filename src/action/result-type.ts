import type { ActionInvocation } from './action-invocation.js';

/**
 * A result type of your own, registered in a package's `resultTypes`. It sets the status and headers
 * on `invocation.context.http.reply` and returns the body, or a promise of it.
 */
export interface ResultType {
  /** @param params The result's parameters, with `${}` and `{1}` filled in. */
  execute(invocation: ActionInvocation, params: Readonly<Record<string, unknown>>): unknown;
}
