import type { Type } from '@nestjs/common';
import { ValidationTypes } from 'class-validator';
import { remember } from '../support/memo.js';
import { recordedRules, type Rule } from './class-validator-internals.js';

export type { Rule };

/** A class's rules by property, inherited ones too. It is slow, so ask once. */
export function rulesByProperty(type: Type<object>, groups?: readonly string[]): Map<string, Rule[]> {
  const byProperty = new Map<string, Rule[]>();
  for (const rule of recordedRules(type, groups))
    remember(byProperty, rule.propertyName, () => []).push(rule);
  return byProperty;
}

export function validatesNested(rules: readonly Rule[] = []): boolean {
  return rules.some((rule) => rule.type === ValidationTypes.NESTED_VALIDATION);
}
