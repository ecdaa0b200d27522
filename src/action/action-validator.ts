import type { Type } from '@nestjs/common';
import type { ActionInvocation } from './action-invocation.js';

export interface ValidationErrors {
  addFieldError(field: string, message: string): void;
  addActionError(message: string): void;
}

/** Judges one request, after its parameters were bound. */
export type ValidationCheck = (
  invocation: ActionInvocation,
  errors: ValidationErrors,
) => void | PromiseLike<void>;

/**
 * Rules of another kind. They run after class-validator's, and before the action's `validate` methods.
 *
 * @example
 * const closedOnSundays: ActionValidator = {
 *   forAction: ({ method }) => (method === 'book' ? (_, errors) => refuseSundays(errors) : undefined),
 * };
 */
export interface ActionValidator {
  /** Called at start-up for each method that is validated. Undefined means that it has no rules there. */
  forAction(action: { readonly type: Type<object>; readonly method: string }): ValidationCheck | undefined;
}
