import { ValidationTypes, type ValidatorConstraintInterface } from 'class-validator';
import { constraintsOf, type Rule } from './class-validator-internals.js';

export interface Check {
  readonly rule: Rule;
  readonly type: string;
  readonly constraint: ValidatorConstraintInterface;
}

type Condition = (object: object, value: unknown) => unknown;

/** The rules of one property, sorted by the part that they play. */
export interface PropertyPlan {
  readonly name: string;
  readonly className: string;
  readonly conditions: readonly Condition[];
  readonly checks: readonly Check[];
  readonly nested: Rule | undefined;
  readonly awaited: boolean;
  readonly optional: boolean;
}

export function planProperty(className: string, name: string, rules: readonly Rule[]): PropertyPlan {
  const ofType = (type: string): Rule[] => rules.filter((rule) => rule.type === type);
  const checks = [
    ...ofType(ValidationTypes.IS_DEFINED),
    ...ofType(ValidationTypes.CUSTOM_VALIDATION),
  ].flatMap((rule) => constraintsOf(rule).map((known) => ({ rule, ...known })));
  return {
    name,
    className,
    conditions: ofType(ValidationTypes.CONDITIONAL_VALIDATION).map((rule) => rule.constraints[0]),
    checks,
    nested: ofType(ValidationTypes.NESTED_VALIDATION).at(-1),
    awaited: ofType(ValidationTypes.PROMISE_VALIDATION).length > 0,
    optional: rules.some((rule) => rule.name === 'isOptional'),
  };
}
