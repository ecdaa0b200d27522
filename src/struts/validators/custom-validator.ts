import type { Type } from '@nestjs/common';
import type { ActionInvocation } from '../../action/action-invocation.js';
import { BindingPlans } from '../../binding/plans.js';
import { assignConfigured } from '../../binding/trusted.js';
import { hasMethod } from '../../support/classes.js';
import { adopt, andThen } from '../../support/maybe-promise.js';
import type { ValidatorType } from './validator-type.js';

export interface ValidatorContext {
  /** The action, or the object that a visitor led to. */
  readonly object: object;
  /** Undefined where the rule names no field. */
  readonly fieldName: string | undefined;
  /** Its `action` has the injected services. */
  readonly invocation: ActionInvocation;
}

/**
 * A validator that validators.xml names. One is built for each check, with the rule's parameters as its
 * properties, and the rule's message can read them.
 *
 * @example
 * class MultipleValidator implements FieldValidator {
 *   factor = 2;
 *   isValid(value: unknown) { return typeof value !== 'number' || value % this.factor === 0; }
 * }
 */
export interface FieldValidator {
  /** @param value The field's value, or the whole object where the rule names no field. */
  isValid(value: unknown, context: ValidatorContext): boolean | PromiseLike<boolean>;
}

export function customValidator(type: Type<FieldValidator>): ValidatorType {
  return {
    target: 'either',
    compile({ params }, { dateFormats }) {
      if (!hasMethod(type, 'isValid'))
        throw new Error(`${type.name} has no method isValid(value). Implement FieldValidator.`);
      if (type.length > 0)
        throw new Error(
          `${type.name} is built with no arguments. Reach services through context.invocation.action.`,
        );
      const plans = new BindingPlans();
      const build = (): FieldValidator => {
        const validator = new type();
        for (const [name, text] of Object.entries(params))
          assignConfigured(validator, name, text, plans, dateFormats[0]!);
        return validator;
      };
      build();
      return (check) => {
        const { object, invocation } = check.visit;
        const [validator, fieldName] = [build(), check.fieldName || undefined];
        const value = fieldName === undefined ? object : check.value;
        return andThen(adopt(validator.isValid(value, { object, fieldName, invocation })), (valid) => {
          if (valid !== true) check.fail(check.message({ fieldName, currentValue: value }, validator));
        });
      };
    },
  };
}
