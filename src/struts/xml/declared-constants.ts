import type { ClassPath } from '../class-path.js';
import { readEntries, type Entry } from '../property-entries.js';
import type { Report } from '../report.js';
import { childrenOf, type Element } from './elements.js';

/** `${env.NAME:default}` reads the environment. Node has no system properties, so `${name:default}` is its default. */
function substitute(constant: Entry, report: Report): Entry {
  const text = constant.text.replace(
    /\$\{(env\.)?([^:{}]+)(?::([^{}]*))?\}/g,
    (written, fromEnvironment: string | undefined, name: string, fallback: string | undefined) => {
      const value = (fromEnvironment === undefined ? undefined : process.env[name]) ?? fallback;
      if (value === undefined && fromEnvironment !== undefined)
        report.warn(constant, `The constant ${constant.name}: ${name} is not set. Set it, or add a default.`);
      return value ?? written;
    },
  );
  return { ...constant, text: text.trim() };
}

/** Each constant once, with the value that counts: web.xml's, or else struts.properties', or else the last in the XML. */
export function declaredConstants(
  documents: readonly Element[],
  classPath: ClassPath,
  fromWebXml: readonly Entry[],
  report: Report,
): Entry[] {
  const inXml = documents
    .flatMap((document) => childrenOf(document, 'constant'))
    .map(({ attributes: { name = '', value = '' }, file, line }) => ({ name, text: value, file, line }));
  const properties = classPath.find('struts.properties');
  const all = [...inXml, ...(properties ? readEntries(properties, 'struts.properties') : []), ...fromWebXml];
  const last = new Map(all.map((constant) => [constant.name, constant]));
  return [...last.values()].map((constant) => substitute(constant, report));
}
