import { SafeHtml } from '../../action/html.js';
import type { SummaryItem } from '../../action/theme.js';
import { pathIdentity } from '../../request/path.js';
import type { ThemeChoice } from '../themes.js';
import { defaultId, type Page } from './page.js';

export interface MessageOptions {
  readonly theme?: ThemeChoice;
}

export interface FieldErrorOptions extends MessageOptions {
  /** The default is every field. */
  readonly fieldName?: string | readonly string[];
}

export const NOTHING = new SafeHtml('');

export function messageList(
  page: Page,
  kind: 'actionerror' | 'actionmessage',
  { theme }: MessageOptions = {},
): SafeHtml {
  const { actionErrors, actionMessages } = page.invocation.messages;
  const messages = kind === 'actionerror' ? actionErrors : actionMessages;
  return messages.length === 0 ? NOTHING : page.theme(theme).messages(kind, messages);
}

export function fielderror(page: Page, { fieldName, theme }: FieldErrorOptions = {}): SafeHtml {
  const messages =
    fieldName === undefined
      ? Object.values(page.invocation.messages.fieldErrors).flat()
      : [fieldName].flat().flatMap((name) => page.errorsOf(name));
  return messages.length === 0 ? NOTHING : page.theme(theme).messages('fielderror', messages);
}

export function errorSummary(
  page: Page,
  { title, theme }: MessageOptions & { readonly title?: string } = {},
): SafeHtml {
  const { invocation } = page;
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
  return page
    .theme(theme)
    .errorSummary(title ?? invocation.builtInText('struts.messages.error.summary'), items);
}
