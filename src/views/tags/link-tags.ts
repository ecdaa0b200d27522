import { SafeHtml } from '../../action/html.js';
import { harmlessUrl } from '../../action/url-safety.js';
import { present } from '../../expression/operators.js';
import type { Invocation } from '../../invocation/invocation.js';
import { withQuery } from '../../routing/links.js';
import { isNothing, type Bag } from '../../support/classes.js';
import { quote } from '../../support/text.js';
import { queryPairs } from '../query-pairs.js';
import { splitAction } from './action-reference.js';
import { ANCHOR_OPTIONS } from './data-tag-options.js';
import { asFlag, classList, element, type Attributes } from './element.js';
import type { Page } from './page.js';
import type { IncludeParams } from './struts-conventions.js';
import { setVariable, type Stored } from './variables.js';

export interface UrlOptions {
  /** The default is the current action. It may end in the extension, or in a query. */
  readonly action?: string | undefined;
  readonly namespace?: string | undefined;
  readonly method?: string | undefined;
  /** An address in place of an action. */
  readonly value?: string | undefined;
  readonly params?: Readonly<Record<string, unknown>> | undefined;
  readonly anchor?: string | undefined;
  /** `'get'` carries the current query over, and `'all'` what was posted too. */
  readonly includeParams?: IncludeParams | undefined;
  /** False leaves the application's prefix out. */
  readonly includeContext?: boolean | string | undefined;
  /** Makes the address whole if the request came by another scheme. */
  readonly scheme?: string | undefined;
  readonly forceAddSchemeHostAndPort?: boolean | string | undefined;
}

export interface UrlTagOptions extends UrlOptions, Stored {}

export interface AnchorOptions extends UrlOptions, Attributes {
  readonly href?: string;
  readonly label?: unknown;
}

const NO_PARAMS: Bag = Object.freeze({});
const NEEDS_ESCAPE = /["&'<>`\\]/;
const EVERY_ESCAPE = new RegExp(NEEDS_ESCAPE, 'g');

const percent = (char: string): string => `%${char.charCodeAt(0).toString(16).toUpperCase()}`;

function asMarkup(address: string, keepsAmp: boolean): string {
  if (!NEEDS_ESCAPE.test(address)) return address;
  return address.replace(EVERY_ESCAPE, (char) => (char !== '&' ? percent(char) : keepsAmp ? char : '&amp;'));
}

function carriedParams({ context }: Invocation, include: string | undefined): Bag {
  const wanted = include?.toLowerCase() ?? 'none';
  if (wanted === 'none') return NO_PARAMS;
  if (wanted === 'get') return context.incoming.query as Bag;
  if (wanted !== 'all') throw new Error(`includeParams cannot be ${quote(wanted)}. Write none, get or all.`);
  const { parameters } = context;
  const sent = parameters.keys().filter((name) => parameters.hintOf(name) !== 'static');
  return Object.fromEntries(sent.map((name) => [name, parameters.getAll(name)]));
}

function paramsOfQuery(query: string): Bag {
  const params = Object.create(null) as Record<string, string[]>;
  for (const [name, value] of new URLSearchParams(query)) (params[name] ??= []).push(value);
  return params;
}

/** Java writes a space as `+`, and escapes a few characters more. */
function withStrutsQuery(address: string): string {
  const start = /[%!'()~]/.test(address) ? address.indexOf('?') : -1;
  if (start === -1) return address;
  const end = `${address}#`.indexOf('#', start);
  const query = address
    .slice(start, end)
    .replace(/%20|[!'()~]/g, (found) => (found === '%20' ? '+' : percent(found)));
  return address.slice(0, start) + query + address.slice(end);
}

/** Struts' pages hand on addresses that the url tag has escaped. */
function addressIn({ struts }: Page, given: unknown): string {
  const address = String(present(given));
  return harmlessUrl(struts === undefined ? address : address.replaceAll('&amp;', '&'));
}

function addressOfValue(page: Page, given: unknown, options: UrlOptions, carried: Bag): string {
  const { invocation, struts } = page;
  const value = addressIn(page, given);
  const [, path = '', query, fragment = ''] = /^([^?#]*)(?:\?([^#]*))?(.*)$/s.exec(value)!;
  const own = query === undefined ? NO_PARAMS : paramsOfQuery(query);
  const kept = Object.entries(carried).filter(([name]) => !Object.hasOwn(own, name));
  const params = { ...Object.fromEntries(kept), ...options.params };
  // Struts writes the query anew: escaped, and with a parameter in place of the same name's value.
  const replaces =
    struts !== undefined &&
    query !== undefined &&
    (/[^\w.*=&%+-]/.test(query) || Object.keys(params).some((name) => Object.hasOwn(own, name)));
  const base = replaces ? path + fragment : value;
  return withQuery(
    asFlag(options.includeContext) === false ? base : invocation.runtime.links.local(base),
    queryPairs(invocation, Object.entries(replaces ? { ...own, ...params } : params)),
    options.anchor,
  );
}

function addressOfAction(
  { invocation, struts }: Page,
  options: UrlOptions,
  carried: Bag,
  verb?: string,
): string {
  const { links } = invocation.runtime;
  const { variables } = invocation.mapping;
  const { action, namespace = invocation.namespace, params = NO_PARAMS } = options;
  const method = struts?.dynamicMethods === false ? undefined : options.method;
  const reference = isNothing(action)
    ? undefined
    : splitAction(invocation, namespace, String(present(action)));
  const own = reference?.query ? paramsOfQuery(reference.query) : NO_PARAMS;
  const all = carried === NO_PARAMS && own === NO_PARAMS ? params : { ...carried, ...own, ...params };
  const pairs = queryPairs(invocation, Object.entries(all));
  const anchor = options.anchor ?? reference?.fragment;
  const address =
    reference === undefined
      ? links.own({ namespace, name: invocation.name, method, verb, variables }, pairs, anchor)
      : links.action({ namespace, name: reference.name, method, verb, variables }, pairs, anchor);
  const dropsPrefix = asFlag(options.includeContext) === false && address.startsWith(`${links.prefix}/`);
  return dropsPrefix ? address.slice(links.prefix.length).replace(/^\/+/, '/') : address;
}

function withOrigin({ context }: Invocation, address: string, options: UrlOptions): string {
  const { protocol, host, hostname, url: ownPath } = context.incoming;
  const scheme = options.scheme?.toLowerCase() || protocol;
  if (scheme === protocol && asFlag(options.forceAddSchemeHostAndPort) !== true) return address;
  if (scheme !== 'http' && scheme !== 'https')
    throw new Error(`The scheme of an address cannot be ${quote(scheme)}. Write http or https.`);
  // Another scheme has another port.
  const origin = `${scheme}://${scheme === protocol ? host : hostname}`;
  const base = origin + ownPath.replace(/^\/*/, '/');
  return URL.canParse(address, base) ? new URL(address, base).href : address;
}

/** @param verb With which the address will be asked for, if not GET. */
export function url(page: Page, options: UrlOptions = NO_PARAMS, verb?: string): string {
  const { invocation, struts } = page;
  const carried = carriedParams(invocation, options.includeParams);
  let address = isNothing(options.value)
    ? addressOfAction(page, options, carried, verb)
    : addressOfValue(page, options.value, options, carried);
  if (struts !== undefined) address = withStrutsQuery(address);
  const isWhole = options.scheme !== undefined || options.forceAddSchemeHostAndPort !== undefined;
  return isWhole ? withOrigin(invocation, address, options) : address;
}

/** A link, unlike a form, follows the application's default for `includeParams`. */
function linkAddress(page: Page, options: UrlOptions): string {
  const includeParams = page.struts?.includeParams ?? 'none';
  const isGiven = includeParams === 'none' || options.includeParams !== undefined;
  return url(page, isGiven ? options : { ...options, includeParams });
}

export function urlTag(
  page: Page,
  options: UrlTagOptions & { readonly escapeAmp?: unknown } = NO_PARAMS,
): string | SafeHtml {
  const address = linkAddress(page, options);
  const keepsAmp = asFlag(options.escapeAmp) === false;
  const name = options.var ?? options.id;
  if (name === undefined) return keepsAmp ? new SafeHtml(asMarkup(address, true)) : address;
  if (page.struts === undefined) {
    setVariable(page, name, address);
    return '';
  }
  const markup = asMarkup(address, keepsAmp);
  setVariable(page, name, markup, keepsAmp || markup !== address);
  page.invocation.context.request.set(name, markup);
  return '';
}

export function anchorTag(page: Page, options: AnchorOptions, body?: unknown): SafeHtml {
  const { href, key, cssClass, tooltip } = options;
  // In Struts an href is finished, as when the url tag made it, and `value` is the one that gets the prefix.
  const isFinished = page.struts !== undefined && !isNothing(href);
  const address = isFinished
    ? withQuery(
        addressIn(page, href),
        queryPairs(page.invocation, Object.entries(options.params ?? {})),
        options.anchor,
      )
    : linkAddress(page, { ...options, value: href ?? options.value });
  const attributes: Bag = { href: address };
  for (const name in options) if (!ANCHOR_OPTIONS.has(name)) attributes[name] = options[name];
  if (cssClass !== undefined) attributes.class = classList(attributes.class, cssClass);
  attributes.title ??= tooltip;
  page.warnOfIdleOptions('a', page.form.theme, options);
  const label = body ?? options.label ?? (typeof key === 'string' ? page.invocation.getText(key) : address);
  return element('a', attributes, asFlag(options.escapeHtmlBody) === true ? String(label) : present(label));
}
