import { SafeHtml } from '../../action/html.js';
import type { MessageKind, SummaryItem } from '../../action/theme.js';
import { pathIdentity } from '../../request/path.js';
import type { ThemeChoice } from '../themes/resolve-theme.js';
import { defaultId } from '../themes/standard-theme.js';
import type { Attributes } from './element.js';
import type { Page } from './page.js';
import { splitOptions } from './tag-options.js';

/** Any other option becomes an attribute. */
export interface MessageOptions extends Attributes {
  readonly theme?: ThemeChoice;
  /** False prints the messages as markup, so none of them may hold a user's text. */
  readonly escape?: boolean | string;
}

export interface FieldErrorOptions extends MessageOptions {
  /** The default is every field. */
  readonly fieldName?: string | readonly string[];
}

export const NOTHING = new SafeHtml('');

function written(
  page: Page,
  kind: MessageKind,
  messages: readonly string[],
  given: MessageOptions,
): SafeHtml {
  if (messages.length === 0) return NOTHING;
  const { options, attributes } = splitOptions(kind, given);
  const theme = page.theme(given.theme);
  page.warnOfIdleOptions(kind, theme, options);
  const shown = options.escape === false ? messages.map((message) => new SafeHtml(message)) : messages;
  return new SafeHtml(theme.messages(kind, shown, attributes));
}

export function messageList(
  page: Page,
  kind: 'actionerror' | 'actionmessage',
  options: MessageOptions = {},
): SafeHtml {
  const { actionErrors, actionMessages } = page.invocation.messages;
  return written(page, kind, kind === 'actionerror' ? actionErrors : actionMessages, options);
}

export function fielderror(page: Page, options: FieldErrorOptions = {}): SafeHtml {
  const { fieldName } = options;
  const messages =
    fieldName === undefined
      ? Object.values(page.invocation.messages.fieldErrors).flat()
      : [fieldName].flat().flatMap((name) => page.errors.at(name));
  return written(page, 'fielderror', messages, options);
}

export function errorSummary(
  page: Page,
  { title, theme }: MessageOptions & { readonly title?: string } = {},
): SafeHtml {
  const { invocation } = page;
  if (!invocation.messages.hasErrors()) return NOTHING;
  const { actionErrors, fieldErrors } = invocation.messages;
  // Browsers send fields in the order of the form, which is the order that a reader expects.
  const sent = new Map(
    invocation.context.parameters.keys().map((name, index) => [pathIdentity(name), index]),
  );
  const position = (field: string): number => sent.get(pathIdentity(field)) ?? sent.size;
  const fields = Object.entries(fieldErrors).sort(([a], [b]) => position(a) - position(b));
  const items: SummaryItem[] = [
    ...actionErrors.map((message) => ({ message })),
    ...fields.flatMap(([field, messages]) =>
      messages.map((message) => ({ message, fieldId: defaultId(field) })),
    ),
  ];
  if (items.length === 0) return NOTHING;
  page.summaryLinks = new Set(fields.map(([field]) => defaultId(field)));
  const heading = title ?? invocation.builtInText('struts.messages.error.summary');
  return new SafeHtml(page.theme(theme).errorSummary(heading, items));
}
