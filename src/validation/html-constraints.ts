import { ValidationTypes } from 'class-validator';
import type { Rule } from './rules.js';

export interface HtmlConstraints {
  required?: boolean;
  min?: unknown;
  max?: unknown;
  minlength?: unknown;
  maxlength?: unknown;
}

/** What a browser can check before it sends the form. A rule that may not apply is left to the server. */
export function htmlConstraints(rules: readonly Rule[]): HtmlConstraints {
  const conditions = rules.filter((rule) => rule.type === ValidationTypes.CONDITIONAL_VALIDATION);
  if (conditions.some((rule) => rule.name !== 'isOptional')) return {};
  const found: HtmlConstraints = {};
  for (const { name, each, validateIf, constraints } of rules) {
    if (each || validateIf !== undefined) continue;
    const [first, second] = (constraints ?? []) as unknown[];
    if (name === 'isNotEmpty' || name === 'isDefined' || name === 'arrayNotEmpty') found.required = true;
    if (name === 'min' || name === 'max') found[name] = first;
    if (name === 'maxLength') found.maxlength = first;
    if (name === 'isLength' && second !== undefined) found.maxlength = second;
    if ((name === 'minLength' || name === 'isLength') && Number(first) > 0) {
      found.minlength = first;
      found.required = true;
    }
  }
  if (conditions.length > 0) delete found.required;
  return found;
}

export function mustBeTrue(rules: readonly Rule[]): boolean {
  const always = rules.every(
    (rule) => rule.type !== ValidationTypes.CONDITIONAL_VALIDATION && rule.validateIf === undefined,
  );
  return always && rules.some((rule) => rule.name === 'equals' && rule.constraints[0] === true);
}
