import type { Type } from '@nestjs/common';
import { getMetadataStorage, type MetadataStorage } from 'class-validator';
import { remember } from '../support/memo.js';

export type Rule = ReturnType<MetadataStorage['getTargetValidationMetadatas']>[number];

/** A class's rules by property, inherited ones too. class-validator scans every class to answer, so ask once. */
export function rulesByProperty(type: Type<object>, groups?: readonly string[]): Map<string, Rule[]> {
  const rules = getMetadataStorage().getTargetValidationMetadatas(
    type,
    '',
    false,
    false,
    groups && [...groups],
  );
  const byProperty = new Map<string, Rule[]>();
  for (const rule of rules) remember(byProperty, rule.propertyName, () => []).push(rule);
  return byProperty;
}
