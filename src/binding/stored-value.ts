import type { StrictRules } from '../action/strict.js';
import { ConversionError } from '../formats/conversion-error.js';
import { listOf, type Texts } from '../request/parameters.js';
import { isNothing } from '../support/classes.js';
import type { Field } from './shapes.js';

export type BindingRules = Pick<StrictRules, 'emptyAsNull' | 'blankAsAbsent' | 'refuseNul'>;

const ORDINARY_TEXT = /^[^\s\0\ud800-\udfff][^\0\n\r\ud800-\udfff]*$/;

/** Text that nothing in this file has anything to say about. */
export function isOrdinaryText(text: string): boolean {
  return ORDINARY_TEXT.test(text);
}

function isStorable(text: string, refuseNul: boolean): boolean {
  return (text as string & { isWellFormed(): boolean }).isWellFormed() && !(refuseNul && text.includes('\0'));
}

/** JSON can carry half a character, which UTF-8 cannot; a form can carry a NUL, which PostgreSQL cannot. */
export function allStorable(texts: Texts, { refuseNul }: BindingRules): boolean {
  return listOf(texts).every((text) => isStorable(text, refuseNul));
}

export function unstorable(): ConversionError {
  return ConversionError.unclear('struts.messages.unclear.character');
}

/** Without what `allStorable` refuses, so that it can be shown again. */
export function showable(text: string): string {
  return text.replace(/[\0\p{Surrogate}]/gu, '\ufffd');
}

const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, '\n');

/** A browser sends each line break as CR LF, but counts it as one character against `maxlength`. */
export function asCounted(texts: Texts): Texts {
  return typeof texts === 'string' ? withLineFeeds(texts) : listOf(texts).map(withLineFeeds);
}

/** Whether `storedValue` has anything to decide. Otherwise the property's getter need not be called. */
export function needsCurrent(value: unknown): boolean {
  return isNothing(value) || (typeof value === 'string' && (value === '' || value.includes('\n')));
}

/** What a property gets for a value that is empty, or has line breaks. */
export function storedValue(value: unknown, field: Field, held: unknown, rules: BindingRules): unknown {
  if (typeof value === 'string' && value !== '') {
    // Text that was left alone comes back with the browser's line breaks.
    return typeof held === 'string' && withLineFeeds(held) === withLineFeeds(value) ? held : value;
  }
  if (value === '' && !field.optional) return rules.emptyAsNull && held === null ? null : value;
  if (field.nullable || field.lazy) return null;
  return held === null || (rules.emptyAsNull && held !== undefined) ? null : undefined;
}
