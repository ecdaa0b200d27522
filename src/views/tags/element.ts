import { SafeHtml, escapeHtml } from '../../action/html.js';
import { isNothing } from '../../support/classes.js';
import { quote } from '../../support/text.js';

export type Attributes = Readonly<Record<string, unknown>>;

const ATTRIBUTE_NAME = /^[a-zA-Z_:@][\w:.@-]*$/;
const STRUTS_NAMES = new Map([
  ['cssClass', 'class'],
  ['cssStyle', 'style'],
]);

function attribute(name: string, value: unknown): string {
  if (!ATTRIBUTE_NAME.test(name)) throw new Error(`${quote(name)} cannot be the name of an attribute.`);
  // ARIA and data attributes spell their booleans out.
  const isFlag = typeof value === 'boolean' && !/^(?:aria|data)-/.test(name);
  if (isNothing(value) || (isFlag && !value)) return '';
  // Even safe HTML may hold quotes, so an attribute escapes everything.
  return isFlag ? ` ${name}` : ` ${STRUTS_NAMES.get(name) ?? name}="${escapeHtml(String(value))}"`;
}

export function openTag(name: string, attributes: Attributes): string {
  let markup = `<${name}`;
  for (const key in attributes) markup += attribute(key, attributes[key]);
  return `${markup}>`;
}

export function element(name: string, attributes: Attributes, content: unknown): SafeHtml {
  return new SafeHtml(`${openTag(name, attributes)}${escapeHtml(content)}</${name}>`);
}

export function hiddenInput(name: string, value: string): string {
  return openTag('input', { type: 'hidden', name, value });
}
