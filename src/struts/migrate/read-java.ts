import { join } from 'node:path';
import { listFiles } from '../../support/files.js';
import { SourceEncodings } from '../java/encodings.js';
import { javaProject, type JavaProject } from '../java/java-project.js';
import { JavaSources, type SourceFile } from '../java/java-sources.js';
import { NOT_SOURCE, isWithin, type SourceProject } from './find-project.js';

export type Progress = (doing: string, total: number) => () => void;

/** Their sources may be in the project's folder, but their work is the library's. */
const OF_STRUTS = /\/java\/(?:org\/apache\/struts2|com\/opensymphony)\//;

const filesIn = (root: string): SourceFile[] =>
  listFiles(root).map((file) => ({ file, path: join(root, file) }));
const isJava = ({ file }: SourceFile): boolean =>
  file.endsWith('.java') && !file.endsWith('module-info.java');

/** Parses all the Java of the class path. */
export function readJava(
  project: SourceProject,
  encoding: string | undefined,
  progress: Progress,
): JavaProject {
  const { webRoot, classPath, folder } = project;
  const own = classPath.flatMap(filesIn);
  const others = (folder === undefined ? [] : filesIn(folder)).filter(
    ({ file, path }) =>
      !NOT_SOURCE.test(file) && !OF_STRUTS.test(file) && !classPath.some((root) => isWithin(path, root)),
  );
  const sources = new JavaSources(new SourceEncodings(encoding), others.filter(isJava));
  const files = own.filter(isJava);
  const step = progress('Reading Java', files.length);
  for (const file of files) {
    sources.add(file);
    step();
  }
  return javaProject(
    sources,
    [...own, ...filesIn(join(webRoot, 'WEB-INF'))].filter(({ file }) => file.endsWith('.xml')),
  );
}
