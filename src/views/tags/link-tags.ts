import type { SafeHtml } from '../../action/html.js';
import { withQuery } from '../../routing/links.js';
import { queryPairs } from '../query-pairs.js';
import { element, type Attributes } from './element.js';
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
