import { SafeHtml } from '../../action/html.js';
import { withQuery } from '../../routing/links.js';
import { queryPairs } from '../query-pairs.js';
import { METHOD_PREFIX, TOKEN_NAME_FIELD } from '../../request/parameters.js';
import type { ThemeChoice } from '../themes.js';
import { element, hiddenInput, openTag, type Attributes } from './element.js';
import type { Page } from './page.js';

export interface UrlOptions {
  /** The default is the current action. */
  readonly action?: string | undefined;
  readonly namespace?: string | undefined;
  readonly method?: string | undefined;
  /** An address in place of an action. */
  readonly value?: string | undefined;
  readonly params?: Readonly<Record<string, unknown>> | undefined;
  readonly anchor?: string | undefined;
  /** `'get'` carries the current query over. */
  readonly includeParams?: 'none' | 'get' | undefined;
}

export interface AnchorOptions extends Omit<UrlOptions, 'value'>, Attributes {
  readonly href?: string;
  readonly label?: unknown;
}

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

/** An address may be a user's text, and `javascript:` would make it code. */
function harmless(address: string): string {
  const scheme = URL.canParse(address) ? new URL(address).protocol : 'https:';
  return /^(?:https?|mailto|tel|sms|ftp):$/.test(scheme) ? address : '#';
}

export function url({ invocation }: Page, options: UrlOptions = {}): string {
  const { links } = invocation.runtime;
  const {
    action = invocation.name,
    namespace = invocation.namespace,
    method,
    value,
    params = {},
    anchor,
  } = options;
  const carried = options.includeParams === 'get' ? (invocation.context.incoming.query as object) : {};
  const pairs = queryPairs(invocation, Object.entries({ ...carried, ...params }));
  if (value !== undefined) return withQuery(links.local(harmless(value)), pairs, anchor);
  return links.action({ namespace, name: action, method }, pairs, anchor);
}

export function anchorTag(page: Page, options: AnchorOptions, body?: unknown): SafeHtml {
  const { action, namespace, method, href, params, anchor, includeParams, label, ...attributes } = options;
  const address = url(page, { action, namespace, method, value: href, params, anchor, includeParams });
  return element('a', { href: address, ...attributes }, body ?? label ?? address);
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
