import type { SafeHtml } from './html.js';

/** The pieces of one form field, for a theme to arrange. */
export interface FieldParts {
  /** The tag that made it, such as `textfield`. */
  readonly tag: string;
  readonly id: string;
  /** True for `radio` and `checkboxlist`, whose label belongs in a legend. */
  readonly group: boolean;
  readonly label: string | SafeHtml | undefined;
  readonly required: boolean;
  readonly control: SafeHtml;
  /** The control's `aria-describedby` names `hintId` when there is a hint, and `errorId` with errors. */
  readonly hint: string | SafeHtml | undefined;
  readonly hintId: string;
  readonly errors: readonly string[];
  readonly errorId: string;
}

export interface SummaryItem {
  readonly message: string;
  /** The id of the field; absent for an action error. */
  readonly fieldId?: string;
}

/** The markup round the controls. What a theme leaves out comes from the default one. */
export interface Theme {
  field?(parts: FieldParts): SafeHtml;
  messages?(kind: 'fielderror' | 'actionerror' | 'actionmessage', messages: readonly string[]): SafeHtml;
  errorSummary?(title: string, items: readonly SummaryItem[]): SafeHtml;
}
