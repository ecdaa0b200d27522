import { escapeHtml } from '../action/html.js';
import { isObject } from '../support/classes.js';

const ELEMENT_NAME = /^[\p{L}_][\p{L}\p{N}_.-]*$/u;
const NOT_IN_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufdcf\ufdf0-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Struts' shape: an element for each property, `item` in a list, and `entry` in a map. */
export function toXml(name: string, value: unknown): string {
  const entry = ([key, item]: [unknown, unknown]): string =>
    `<entry>${toXml('key', key)}${toXml('value', item)}</entry>`;
  const property = ([key, item]: [string, unknown]): string =>
    ELEMENT_NAME.test(key) ? toXml(key, item) : entry([key, item]);
  let content: string;
  if (Array.isArray(value)) content = value.map((item) => toXml('item', item)).join('');
  else if (value instanceof Map) content = [...value].map(entry).join('');
  else if (isObject(value)) content = Object.entries(value).map(property).join('');
  else content = escapeHtml(value).replace(NOT_IN_XML, '\ufffd');
  return `<${name}>${content}</${name}>`;
}
