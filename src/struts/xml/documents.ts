import { dirname, join, relative, resolve, sep } from 'node:path';
import { ConfigurationError } from '../../support/errors.js';
import { isFile, listFiles } from '../../support/files.js';
import { escapeRegExp } from '../../support/text.js';
import { placeOf, type Report } from '../report.js';
import { checkSchema } from './schema.js';
import { childrenOf, readXml, type Element } from './elements.js';

/** These live in Struts' own jars, and what they declare is built in. */
const BUILT_IN_FILES = new Set([
  'struts-default.xml',
  'struts-plugin.xml',
  'struts-beans.xml',
  'xwork-default.xml',
]);

function matches(folder: string, pattern: string): string[] {
  if (!pattern.includes('*')) return [join(folder, pattern)].filter(isFile);
  const start = pattern.slice(0, pattern.lastIndexOf('/', pattern.indexOf('*')) + 1);
  const source = pattern.replace(/\*\*\/?|\*|[^*]+/g, (piece) => {
    if (piece === '*') return '[^/]*';
    return piece.startsWith('**') ? '.*' : escapeRegExp(piece);
  });
  return listFiles(folder, start)
    .filter((path) => new RegExp(`^${source}$`).test(path))
    .map((path) => join(folder, path));
}

/** The `<struts>` elements in Struts' order: a file's includes come before it, and each file loads once. */
export function readDocuments(entry: string, root: string, report: Report): Element[] {
  const seen = new Set<string>();
  const documents: Element[] = [];

  const load = (path: string): void => {
    if (seen.has(path)) return;
    seen.add(path);
    const document = readXml(path, relative(root, path).replaceAll(sep, '/'), report);
    if (document.tag !== 'struts' && document.tag !== 'xwork') {
      throw new ConfigurationError([
        {
          place: placeOf(document),
          message: `It starts with <${document.tag}>, so it is no Struts configuration.`,
        },
      ]);
    }
    checkSchema({ ...document, tag: 'struts' }, report);
    for (const include of childrenOf(document, 'include')) {
      const written = include.attributes.file?.trim();
      if (written === undefined) continue;
      const pattern = written.replaceAll('\\', '/').replace(/^(?:classpath\*?:)?\.?\/*(?!\.)/, '');
      const found = [root, dirname(path)]
        .map((folder) => matches(folder, pattern))
        .find((paths) => paths.length > 0);
      if (found === undefined && !BUILT_IN_FILES.has(pattern)) {
        report.warn(
          include,
          `The include ${written} is not in ${root}, and is skipped. If the file is elsewhere, set the root folder.`,
        );
      }
      found?.forEach(load);
    }
    documents.push(document);
  };

  if (!isFile(entry)) throw new ConfigurationError([{ place: entry, message: 'There is no such file.' }]);
  load(resolve(entry));
  return documents;
}
