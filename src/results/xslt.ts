import { createRequire } from 'node:module';
import { escapeHtml } from '../action/html.js';
import { toPlainData } from '../invocation/plain-data.js';
import { isObject } from '../support/classes.js';
import type { ResultCompiler } from './result-context.js';
import { viewFile } from './view-file.js';

const ELEMENT_NAME = /^[\p{L}_][\p{L}\p{N}_.-]*$/u;
const NOT_IN_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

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

function assertProcessorInstalled(): void {
  try {
    createRequire(import.meta.url).resolve('xslt-processor');
  } catch {
    throw new Error('A stylesheet needs the xslt-processor package. Run: npm install xslt-processor');
  }
}

async function transform(xml: string, stylesheet: string): Promise<string> {
  const { XmlParser, Xslt } = await import('xslt-processor');
  const parser = new XmlParser();
  return new Xslt().xsltProcess(parser.xmlParse(xml), parser.xmlParse(stylesheet));
}

function contentTypeOf(stylesheet: string): string {
  const output = /<\w+:output\b[^>]*>/.exec(stylesheet)?.[0] ?? '';
  const attribute = (name: string): string | undefined =>
    new RegExp(`\\b${name}\\s*=\\s*["']([^"']*)`).exec(output)?.[1];
  const byMethod = new Map([
    ['html', 'text/html'],
    ['text', 'text/plain'],
  ]);
  return `${attribute('media-type') ?? byMethod.get(attribute('method') ?? '') ?? 'text/xml'}; charset=utf-8`;
}

export const compileXslt: ResultCompiler = (params, site) => {
  const location = params.string('location');
  const root = params.expression('root');
  const status = params.status('status');
  const contentType = params.string('contentType');
  if (location !== undefined) assertProcessorInstalled();
  const fileFor = location === undefined ? undefined : viewFile(location, 'file', params, site);
  return {
    description: `xslt ${location ?? ''}`.trim(),
    async execute(invocation) {
      const { reply } = invocation.context;
      const value = root === undefined ? invocation.action : root(invocation.stack);
      const xml = toXml('result', toPlainData(value, invocation, { keepMaps: true }));
      const stylesheet = fileFor && site.views.folder.read(fileFor(invocation));
      const body =
        stylesheet === undefined
          ? `<?xml version="1.0" encoding="UTF-8"?>${xml}`
          : await transform(xml, stylesheet);
      if (status !== undefined) reply.code(status);
      reply.header('content-type', contentType ?? contentTypeOf(stylesheet ?? ''));
      return body;
    },
  };
};
