import type { Type } from '@nestjs/common';
import { getMetadataStorage, type MetadataStorage, type ValidatorConstraintInterface } from 'class-validator';

/** What one of class-validator's decorators recorded. */
export type Rule = ReturnType<MetadataStorage['getTargetValidationMetadatas']>[number];

/** A class's rules, inherited ones too. class-validator scans every class to answer, so ask once. */
export function recordedRules(type: Type<object>, groups?: readonly string[]): Rule[] {
  return getMetadataStorage().getTargetValidationMetadatas(type, '', false, false, groups && [...groups]);
}

/** The objects that judge a value for the rule, each with the name that its violations have. */
export function constraintsOf(rule: Rule): { type: string; constraint: ValidatorConstraintInterface }[] {
  return getMetadataStorage()
    .getTargetValidatorConstraints(rule.constraintCls)
    .map((known) => ({ type: known.name || rule.type, constraint: known.instance }));
}

/** A decorator records an instance of a class. @nestjs/mapped-types spreads that into a plain object. */
export function isCopied(rule: Rule): boolean {
  return Object.getPrototypeOf(rule) === Object.prototype;
}

/** Each use of a decorator makes its own list of arguments, or its own constraint class, and a copy shares them. */
export function isCopyOf(copy: Rule, original: Rule): boolean {
  if (copy.propertyName !== original.propertyName || copy.constraintCls !== original.constraintCls)
    return false;
  return copy.constraints === undefined
    ? copy.constraintCls?.name === 'CustomConstraint'
    : copy.constraints === original.constraints;
}
