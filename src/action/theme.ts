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

/** One radio button, or one checkbox of a list, for a theme to arrange. */
export interface ChoiceParts {
  readonly tag: 'radio' | 'checkboxlist';
  readonly id: string;
  readonly index: number;
  readonly label: string;
  readonly checked: boolean;
  readonly control: SafeHtml;
}

export type MessageKind = 'fielderror' | 'actionerror' | 'actionmessage';

/** The `class` of each part of a form. Each replaces what the theme that is extended has there. */
export interface ThemeClassNames {
  readonly form?: string;
  /** Round a field's label, control and notes. */
  readonly field?: string;
  /** In place of `field`, round a single checkbox. */
  readonly checkboxField?: string;
  /** Added to `field`. */
  readonly fieldInvalid?: string;
  readonly fieldRequired?: string;
  readonly label?: string;
  /** The label of a group. The default is `label`. */
  readonly legend?: string;
  /** A box, and the default for the five that follow. */
  readonly control?: string;
  readonly textarea?: string;
  readonly select?: string;
  readonly file?: string;
  readonly range?: string;
  readonly color?: string;
  readonly checkbox?: string;
  readonly radio?: string;
  /** The text that `s.label()` shows. */
  readonly output?: string;
  /** Added to any control that has errors. */
  readonly controlInvalid?: string;
  /** Round each radio button, or checkbox of a list, and its label. */
  readonly choice?: string;
  /** The label of such an item, and of a single checkbox. */
  readonly choiceLabel?: string;
  readonly hint?: string;
  readonly error?: string;
  readonly submit?: string;
  readonly reset?: string;
  /** Round `actionerror` and `fielderror`. */
  readonly errorMessages?: string;
  readonly actionMessages?: string;
  /** The `ul` of messages, and of the summary. */
  readonly messageList?: string;
  readonly summary?: string;
  readonly summaryTitle?: string;
  readonly summaryLink?: string;
}

/**
 * The look of forms: class names, and functions for markup that class names cannot give.
 *
 * @example
 * const tailwind: Theme = { classNames: { control: 'rounded border p-2', error: 'text-red-700' } };
 */
export interface Theme {
  /** Where what this theme leaves out comes from. */
  readonly extends?: 'default' | 'simple' | 'bootstrap';
  readonly classNames?: ThemeClassNames;
  field?(parts: FieldParts): SafeHtml;
  choice?(parts: ChoiceParts): SafeHtml;
  messages?(kind: MessageKind, messages: readonly string[]): SafeHtml;
  errorSummary?(title: string, items: readonly SummaryItem[]): SafeHtml;
}
