import { createRequire } from 'node:module';
import { toPlainData } from '../views/plain-data.js';
import type { ResultCompiler } from './result-context.js';
import { viewFile } from './view-file.js';
import { toXml } from './xml.js';

function assertProcessorInstalled(): void {
  try {
    createRequire(import.meta.url).resolve('xslt-processor');
  } catch {
    throw new Error('A stylesheet needs the xslt-processor package. Run: npm install xslt-processor');
  }
}

/** The processor writes text out unescaped, so the data's markup characters pass through it in disguise. */
const DISGUISES = [
  { entity: '&lt;', char: '<', disguise: '\ufdd0' },
  { entity: '&gt;', char: '>', disguise: '\ufdd1' },
  { entity: '&amp;', char: '&', disguise: '\ufdd2' },
];

async function transform(xml: string, stylesheet: string, plainText: boolean): Promise<string> {
  const { XmlParser, Xslt } = await import('xslt-processor');
  const parser = new XmlParser();
  const disguised = DISGUISES.reduce((text, { entity, disguise }) => text.replaceAll(entity, disguise), xml);
  const output = await new Xslt().xsltProcess(parser.xmlParse(disguised), parser.xmlParse(stylesheet));
  return DISGUISES.reduce(
    (text, { entity, char, disguise }) => text.replaceAll(disguise, plainText ? char : entity),
    output,
  );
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
      const value = root === undefined ? invocation.action : await root(invocation.valueStack);
      const xml = toXml('result', toPlainData(value, invocation, { keepMaps: true }));
      const stylesheet = fileFor && site.views.folder.read(fileFor(invocation));
      const type = contentType ?? contentTypeOf(stylesheet ?? '');
      const body =
        stylesheet === undefined
          ? `<?xml version="1.0" encoding="UTF-8"?>${xml}`
          : await transform(xml, stylesheet, !/ml\b/i.test(type));
      if (status !== undefined) reply.code(status);
      reply.header('content-type', type);
      return body;
    },
  };
};
