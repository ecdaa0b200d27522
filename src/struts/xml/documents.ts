import { dirname, join, resolve } from 'node:path';
import { ConfigurationError } from '../../support/errors.js';
import { isFile, listFiles } from '../../support/files.js';
import { escapeRegExp } from '../../support/text.js';
import type { ClassPath } from '../class-path.js';
import { placeOf, type Report } from '../report.js';
import { checkSchema } from './schema.js';
import { childrenOf, readXml, type Document } from './elements.js';

/** These live in Struts' own jars, and what they declare is built in. */
export const BUILT_IN_FILES = new Set([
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

/** The version of the DTD that a configuration names, as in 2.3. One that names none is taken to be recent. */
export function dtdVersionOf(document: Document | undefined): number {
  const [, kind, version] =
    /(Struts|XWork)(?: Configuration |[ -])(\d+\.\d+)/i.exec(document?.doctype ?? '') ?? [];
  if (version === undefined) return 6;
  return kind!.toLowerCase() === 'xwork' ? Math.max(2, Number(version)) : Number(version);
}

/** The `<struts>` elements in Struts' order: a file's includes come before it, and each file loads once. */
export function readDocuments(entries: readonly string[], classPath: ClassPath, report: Report): Document[] {
  const seen = new Set<string>();
  const documents: Document[] = [];

  const load = (path: string): void => {
    if (seen.has(path)) return;
    seen.add(path);
    const document = readXml(path, classPath.nameOf(path), report);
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
      const names = classPath.roots
        .flatMap((root) => matches(root, pattern))
        .map((each) => classPath.nameOf(each));
      const found =
        names.length > 0
          ? names.flatMap((name) => classPath.find(name) ?? [])
          : matches(dirname(path), pattern);
      if (found.length === 0 && !BUILT_IN_FILES.has(pattern)) {
        report.warn(
          include,
          `The include ${written} is not in ${classPath}, and is skipped. If the file is elsewhere, set the root folder.`,
        );
      }
      found.forEach(load);
    }
    documents.push(document);
  };

  for (const entry of entries) {
    if (!isFile(entry)) throw new ConfigurationError([{ place: entry, message: 'There is no such file.' }]);
    load(resolve(entry));
  }
  return documents;
}
