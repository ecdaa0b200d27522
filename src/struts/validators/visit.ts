import type { Type } from '@nestjs/common';
import type { ValidationErrors } from '../../action/action-validator.js';
import type { Expression } from '../../expression/parser.js';
import type { Bundle } from '../../i18n/bundles.js';
import type { Invocation } from '../../invocation/invocation.js';
import type { MaybePromise } from '../../support/maybe-promise.js';

/** The validation of one object: the action, or one that a visitor leads to. */
export interface Visit {
  readonly invocation: Invocation;
  readonly errors: ValidationErrors;
  readonly object: object;
  /** The class whose rules count. */
  readonly type: Type<object>;
  /** The visited objects from the outermost to this one. Empty for the action. */
  readonly beans: readonly object[];
  /** Picks the files `Class-alias-validation.xml`. */
  readonly alias: string;
  /** The path that goes before the names of fields, without a dot. */
  readonly path: string;
  readonly messagePrefix: string;
  /** The visited classes' bundles, which are searched before the action's. */
  readonly bundles: readonly Bundle[];
  /** Validates a visited object in turn. */
  readonly validate: (visit: Visit) => MaybePromise<void>;
}

export function fullName({ path }: Visit, fieldName: string): string {
  return path === '' ? fieldName : `${path}.${fieldName}`;
}

/** Does the work with the visited objects on the value stack, and `more` above them. It must not wait. */
export function onStack<T>(
  { invocation: { valueStack }, beans }: Visit,
  more: readonly unknown[],
  work: () => T,
): T {
  const { objects } = valueStack;
  const height = objects.length;
  objects.push(...beans, ...more);
  try {
    return work();
  } finally {
    objects.length = height;
  }
}

export function evaluate(visit: Visit, expression: Expression): unknown {
  return onStack(visit, [], () => expression(visit.invocation.valueStack));
}
