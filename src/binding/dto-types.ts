import type { Type } from '@nestjs/common';
import { transformerType } from '../support/class-transformer-internals.js';
import type { Rule } from '../validation/rules.js';

const TYPES_BY_RULE = new Map<string | undefined, unknown>([
  ...['isString', 'isEmail', 'isUrl', 'isUuid', 'isLength', 'minLength', 'maxLength', 'matches'].map(
    (name) => [name, String] as const,
  ),
  ...['isNumber', 'isInt', 'min', 'max', 'isPositive', 'isNegative'].map((name) => [name, Number] as const),
  ['isBoolean', Boolean],
  ['isDate', Date],
]);

/** The type, or the type of the items, that an existing Nest DTO implies where the compiler records none. */
export function impliedType(type: Type<object>, property: string, rules: readonly Rule[]): unknown {
  const declared = transformerType(type, property);
  const enumRule = rules.find((rule) => rule.name === 'isEnum');
  const item: unknown =
    declared ?? enumRule?.constraints[0] ?? rules.map((rule) => TYPES_BY_RULE.get(rule.name)).find(Boolean);
  const isList = rules.some(
    (rule) => rule.name === 'isArray' || (rule.each && rule.type !== 'nestedValidation'),
  );
  return item !== undefined && isList ? [item] : item;
}
