import type { BuiltInKey } from '../built-in-messages.js';
import type { RuleText } from './en.js';

/** All of the library's own texts in one language. */
export interface Language {
  readonly messages: Readonly<Record<BuiltInKey, string>>;
  readonly rules: Readonly<Record<RuleText, string>>;
}
