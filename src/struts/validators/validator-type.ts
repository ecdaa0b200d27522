import type { Registry } from '../../expression/nodes.js';
import type { LocaleFormats } from '../../formats/locale-formats.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import type { Visit } from './visit.js';
import type { WrittenRule } from './written-rule.js';

/** What rules are compiled with. */
export interface RuleContext {
  readonly registry: Registry;
  /** Of the default locale and then of English: a date in a file is read with the first that can. */
  readonly dateFormats: readonly LocaleFormats[];
  warn(message: string): void;
}

/** One rule at work on one object. */
export interface Check {
  readonly visit: Visit;
  /** Empty for a validator of the whole object. */
  readonly fieldName: string;
  readonly value: unknown;
  /** The rule's message, which sees these objects. The last is the validator. */
  message(...top: unknown[]): string;
  fail(message: string): void;
}

export interface ValidatorType {
  /** `either` is on a field where the rule names one. */
  readonly target: 'field' | 'object' | 'either';
  /** Throws for a parameter that cannot work. */
  compile(rule: WrittenRule, context: RuleContext): (check: Check) => MaybePromise<void>;
}
