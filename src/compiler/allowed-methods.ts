import type { Type } from '@nestjs/common';
import { ActionSupport } from '../action/action-support.js';
import { hasMethod, methodNames } from '../support/classes.js';
import { anchored, glob } from '../support/text.js';

/** By Struts' and Nest's conventions these are hooks and accessors, which no pattern is meant to expose. */
const NOT_ACTIONS = /^(?:(?:prepare|validate)$|(?:prepare|validate|with|get|set|is|has|on|to)[A-Z]|_)/;
const SUPPORT_HELPERS = methodNames(ActionSupport).filter((name) => name !== 'execute' && name !== 'input');

/** The methods of the class that a client may choose. */
export function allowedMethodsOf(type: Type<object>, allowed: readonly (string | RegExp)[]): string[] {
  const isPattern = (entry: string | RegExp): boolean => typeof entry !== 'string' || entry.includes('*');
  const patterns = allowed
    .filter(isPattern)
    .map((entry) => (typeof entry === 'string' ? glob(entry) : anchored(entry)));
  const matched =
    patterns.length === 0
      ? []
      : methodNames(type).filter(
          (name) => !NOT_ACTIONS.test(name) && patterns.some((pattern) => pattern.test(name)),
        );
  const named = allowed.filter(
    (entry): entry is string => !isPattern(entry) && hasMethod(type, entry as string),
  );
  return [...new Set([...named, ...matched])].filter((name) => !SUPPORT_HELPERS.includes(name));
}
