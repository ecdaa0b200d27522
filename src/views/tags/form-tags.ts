import { SafeHtml } from '../../action/html.js';
import { METHOD_PREFIX, TOKEN_NAME_FIELD } from '../../request/parameters.js';
import type { ThemeChoice } from '../themes.js';
import { element, hiddenInput, openTag, type Attributes } from './element.js';
import { url, type UrlOptions } from './link-tags.js';
import type { Page } from './page.js';

export interface FormOptions extends Omit<UrlOptions, 'method' | 'value'>, Attributes {
  /** The HTTP method. */
  readonly method?: string;
  readonly theme?: ThemeChoice;
  /** Adds a token. */
  readonly token?: boolean;
}

export interface SubmitOptions extends Attributes {
  readonly label?: unknown;
  readonly key?: string;
  /** Sends the form to another action, or to another method of its own. */
  readonly action?: string;
  readonly namespace?: string;
  readonly method?: string;
}

export function token({ invocation }: Page, name = 'token'): SafeHtml {
  const { session, reply } = invocation.context;
  const value = session.issueToken(name);
  // Not no-store: the back button must bring back the spent token, or the form could be sent again.
  if (!reply.hasHeader('cache-control')) reply.header('cache-control', 'private, no-cache');
  return new SafeHtml(hiddenInput(TOKEN_NAME_FIELD, name) + hiddenInput(name, value));
}

/** The opening tag. A form for an action that takes files is multipart without being told. */
export function form(page: Page, options: FormOptions = {}): SafeHtml {
  const { invocation } = page;
  const {
    action,
    namespace,
    params,
    anchor,
    includeParams,
    method = 'post',
    theme,
    token: guarded,
    ...attributes
  } = options;
  page.formTheme = theme;
  const isAddress = action !== undefined && /^(?:\/|https?:)/.test(action);
  const target = isAddress
    ? undefined
    : invocation.runtime.findAction(namespace ?? invocation.namespace, action ?? invocation.name);
  const address = url(page, {
    ...(isAddress ? { value: action } : { action, namespace }),
    params,
    anchor,
    includeParams,
  });
  const enctype = target?.endpoint.acceptsFiles === true ? 'multipart/form-data' : undefined;
  return new SafeHtml(
    openTag('form', { method, action: address, enctype, ...attributes }) +
      (guarded === true ? token(page).toString() : ''),
  );
}

export function submit(
  page: Page,
  { label, key, action, namespace, method, ...attributes }: SubmitOptions = {},
): SafeHtml {
  const { invocation } = page;
  const text =
    label ??
    (key === undefined ? attributes.value : invocation.getText(key)) ??
    invocation.builtInText('struts.messages.submit');
  const formaction = action === undefined ? undefined : url(page, { action, namespace, method });
  const name = action === undefined && method !== undefined ? METHOD_PREFIX + method : undefined;
  return element('button', { type: 'submit', name, formaction, ...attributes }, text);
}
