import { SafeHtml, escapeHtml, printable } from '../../action/html.js';
import { isCodeUrl, takesUrl } from '../../action/url-safety.js';
import { quote } from '../../support/text.js';

export type Attributes = Readonly<Record<string, unknown>>;

export const NO_ATTRIBUTES: Attributes = Object.freeze({});

/** HTML turns these on by their presence, whatever their text. */
export const FLAG_ATTRIBUTES: ReadonlySet<string> = new Set([
  'autofocus',
  'checked',
  'disabled',
  'formnovalidate',
  'hidden',
  'inert',
  'multiple',
  'novalidate',
  'readonly',
  'required',
  'selected',
]);

const ATTRIBUTE_NAME = /^[a-zA-Z_:@][\w:.@-]*$/;
const STRUTS_NAMES = new Map([
  ['cssClass', 'class'],
  ['cssStyle', 'style'],
]);

/** Struts' pages spell flags as text. */
export function asFlag(value: unknown): unknown {
  return value === 'true' || value === 'false' ? value === 'true' : value;
}

function attribute(tag: string, name: string, given: unknown): string {
  if (given === undefined) return '';
  if (!ATTRIBUTE_NAME.test(name)) throw new Error(`${quote(name)} cannot be the name of an attribute.`);
  const value = FLAG_ATTRIBUTES.has(name) ? asFlag(given) : given;
  if (value === null) return '';
  // ARIA and data attributes spell their booleans out.
  if (typeof value === 'boolean' && !/^(?:aria|data)-/.test(name)) return value ? ` ${name}` : '';
  // Even safe HTML may hold quotes, so an attribute escapes everything.
  const text = typeof value === 'string' ? value : printable(value);
  const isCode = isCodeUrl(text, tag) && takesUrl(name);
  return ` ${STRUTS_NAMES.get(name) ?? name}="${isCode ? '#' : escapeHtml(text)}"`;
}

export function openTag(name: string, attributes: Attributes): string {
  let markup = `<${name}`;
  for (const key in attributes) markup += attribute(name, key, attributes[key]);
  return `${markup}>`;
}

export function element(name: string, attributes: Attributes, content: unknown): SafeHtml {
  return new SafeHtml(`${openTag(name, attributes)}${escapeHtml(content)}</${name}>`);
}

export function hiddenInput(name: string, value: string): string {
  return `<input type="hidden" name="${escapeHtml(name)}" value="${escapeHtml(value)}">`;
}

/** The value of a `class` attribute, or nothing when there are no names. */
export function classList(...names: readonly unknown[]): string | undefined {
  return names.filter(Boolean).join(' ') || undefined;
}
