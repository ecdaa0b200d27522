import { ValidationTypes } from 'class-validator';
import { isObject } from '../support/classes.js';
import type { Rule } from './rules.js';

/** What a property's rules tell a form. */
export interface HtmlConstraints {
  required?: boolean;
  min?: unknown;
  max?: unknown;
  minlength?: unknown;
  maxlength?: unknown;
  /** A required checkbox must be ticked, whereas `@IsNotEmpty()` is content with false. */
  mustBeTrue?: boolean;
  /** `address` is a URL that may lack its scheme, and `digits` a text of digits. */
  format?: 'email' | 'url' | 'address' | 'tel' | 'digits' | 'date';
  whole?: boolean;
  positive?: boolean;
  /** The enum that the value must belong to. */
  members?: object;
}

function formatOf({ name, constraints }: Rule): HtmlConstraints['format'] {
  const [options] = (constraints ?? []) as unknown[];
  const has = (option: string): boolean => isObject(options) && options[option] === true;
  switch (name) {
    case 'isEmail':
      return has('allow_display_name') || has('require_display_name') ? undefined : 'email';
    case 'isUrl':
      return has('require_protocol') ? 'url' : 'address';
    case 'isPhoneNumber':
    case 'isMobilePhone':
      return 'tel';
    case 'isCreditCard':
      return 'digits';
    case 'isNumberString':
      return has('no_symbols') ? 'digits' : undefined;
    default:
      return undefined;
  }
}

/**
 * What a browser can check before it sends the form. A rule that may not apply is left to the server.
 *
 * @param ofItem The control stands for one item of the list that has the rules.
 */
export function htmlConstraints(rules: readonly Rule[], ofItem = false): HtmlConstraints {
  const conditions = rules.filter((rule) => rule.type === ValidationTypes.CONDITIONAL_VALIDATION);
  const found: HtmlConstraints = {};
  const members: unknown = rules.find((rule) => rule.name === 'isEnum')?.constraints[0];
  if (isObject(members)) found.members = members;
  if (conditions.some((rule) => rule.name !== 'isOptional')) return found;
  for (const rule of rules) {
    const { name, each = false, validateIf, constraints } = rule;
    if (each !== ofItem || validateIf !== undefined) continue;
    const [first, second] = (constraints ?? []) as unknown[];
    if (name === 'isNotEmpty' || name === 'isDefined' || name === 'arrayNotEmpty') found.required = true;
    if (name === 'min' || name === 'max') found[name] = first;
    if (name === 'maxLength') found.maxlength = first;
    if (name === 'isLength' && second !== undefined) found.maxlength = second;
    if ((name === 'minLength' || name === 'isLength') && Number(first) > 0) {
      found.minlength = first;
      found.required = true;
    }
    if (name === 'equals' && first === true && conditions.length === 0) found.mustBeTrue = true;
    if (name === 'isInt') found.whole = true;
    if (name === 'isPositive') found.positive = true;
    const format = formatOf(rule);
    if (format !== undefined) found.format = format;
  }
  // A form may offer more boxes than the list needs items.
  if (conditions.length > 0 || ofItem) delete found.required;
  return found;
}
