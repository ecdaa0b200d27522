import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ConfigurationError } from '../../support/errors.js';
import { isDirectory } from '../../support/files.js';
import { splitList } from '../../support/text.js';
import { ClassPath } from '../class-path.js';
import type { Entry } from '../property-entries.js';
import { placeOf, type Report } from '../report.js';
import { readWebXml, type WebXml } from '../web/web-xml.js';
import { declaredConstants } from '../xml/declared-constants.js';
import { BUILT_IN_FILES, readDocuments } from '../xml/documents.js';
import type { Document } from '../xml/elements.js';
import type { StrutsAppOptions } from './options.js';

/** An application's folders, and the files that configure it. */
export interface Sources {
  readonly webRoot: string;
  readonly classPath: ClassPath;
  readonly webXml: WebXml;
  /** A file comes after those that it includes. */
  readonly documents: readonly Document[];
  readonly constants: readonly Entry[];
}

function folderOf(option: string, given: string | URL | undefined): string {
  const path = given instanceof URL ? fileURLToPath(given) : given;
  if (typeof path === 'string' && isDirectory(path)) return resolve(path);
  const message = `${typeof path === 'string' ? resolve(path) : path} is no folder. A relative path starts at the working directory.`;
  throw new ConfigurationError([{ place: `loadStrutsApp(), option ${option}`, message }]);
}

function configurationFiles(
  options: Pick<StrutsAppOptions, 'config' | 'packages'>,
  webXml: WebXml,
  classPath: ClassPath,
): string[] {
  const inWebXml = webXml.strutsParams.find(({ name }) => name === 'config');
  const named = options.config ?? (inWebXml && splitList(inWebXml.text));
  // The Convention plugin needs no struts.xml.
  if (named === undefined && options.packages !== undefined)
    return [classPath.find('struts.xml') ?? []].flat();
  return [named ?? 'struts.xml'].flat().flatMap((name) => {
    const path = classPath.find(name);
    if (path !== undefined || BUILT_IN_FILES.has(name)) return path ?? [];
    throw new ConfigurationError([
      {
        place: options.config === undefined && inWebXml ? placeOf(inWebXml) : 'loadStrutsApp()',
        message: `There is no ${name} in ${classPath}. Add its folder to the option classPath, or name the file in the option config.`,
      },
    ]);
  });
}

export function readSources(
  options: Pick<StrutsAppOptions, 'webRoot' | 'classPath' | 'config' | 'packages'>,
  report: Report,
): Sources {
  const webRoot = folderOf('webRoot', options.webRoot);
  const [first, ...others] = [options.classPath].flat();
  const classPath = new ClassPath([first, ...others].map((each) => folderOf('classPath', each)));
  const webXml = readWebXml(webRoot, report);
  const documents = readDocuments(configurationFiles(options, webXml, classPath), classPath, report);
  const fromWebXml = webXml.strutsParams.filter(({ name }) => name !== 'config');
  return {
    webRoot,
    classPath,
    webXml,
    documents,
    constants: declaredConstants(documents, classPath, fromWebXml, report),
  };
}
