import { element } from '../tags/element.js';
import type { Field } from './form-theme.js';
import { StandardTheme } from './standard-theme.js';

/** The hint and the errors are there unseen, since the control refers to them. */
export function withHiddenNotes({ tag, hint, hintId, errors, errorId }: Field, control: string): string {
  if (tag === 'hidden') return control;
  const note = (id: string, text: unknown): string => element('span', { id, hidden: true }, text).toString();
  return (
    control +
    (hint === undefined ? '' : note(hintId, hint)) +
    (errors.length === 0 ? '' : note(errorId, errors.join(' ')))
  );
}

/** Only the control, as in Struts. */
export class SimpleTheme extends StandardTheme {
  override wrap(field: Field, control: string): string {
    return withHiddenNotes(field, control);
  }
}
