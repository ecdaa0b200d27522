import {
  constants,
  copyFileSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
  chmodSync,
  existsSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import type { ClassPath } from '../class-path.js';
import type { WrittenFile } from '../java/port/class-files.js';
import { isFile } from '../../support/files.js';
import type { Progress } from './read-java.js';

const VERSION_CONTROL = /^(?:\.git|\.svn|\.hg|CVS)$/;
const JAVA_FILE = /\.(?:java|class)$/;

/** Hidden files too. A link counts as one entry, wherever it leads. */
function entriesIn(root: string, folder = ''): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    if (VERSION_CONTROL.test(entry.name)) return [];
    if (entry.isDirectory()) return entriesIn(root, `${folder}${entry.name}/`);
    return entry.isFile() || (entry.isSymbolicLink() && existsSync(join(root, folder, entry.name)))
      ? [folder + entry.name]
      : [];
  });
}

/** A link stays one, so that what it leads to is no more public than it was. */
function copy(from: string, to: string): void {
  const stats = lstatSync(from);
  if (stats.isSymbolicLink()) return symlinkSync(realpathSync(from), to);
  copyFileSync(from, to, constants.COPYFILE_EXCL);
  if ((stats.mode & 0o200) === 0) chmodSync(to, stats.mode | 0o200);
}

/**
 * Writes what is not there yet, and never anything else.
 *
 * @returns The files that were there with another content.
 */
export function writeProject(
  out: string,
  files: readonly WrittenFile[],
  webRoot: string,
  classPath: ClassPath,
  progress: Progress,
): string[] {
  // The first folder that has a file wins, as on the class path.
  const resources = classPath.roots
    .toReversed()
    .flatMap((root) =>
      classPath.files
        .filter((file) => !JAVA_FILE.test(file) && isFile(join(root, file)))
        .map((file) => [`resources/${file}`, realpathSync(join(root, file))] as const),
    );
  const copies = new Map([
    ...entriesIn(webRoot).map((file) => [`webapp/${file}`, join(webRoot, file)] as const),
    ...resources,
  ]);
  const step = progress('Writing', files.length + copies.size);
  const kept: string[] = [];
  const put = (file: string, write: (path: string) => void, content: () => Buffer | undefined): void => {
    const path = join(out, file);
    step();
    if (lstatSync(path, { throwIfNoEntry: false }) === undefined) {
      mkdirSync(dirname(path), { recursive: true });
      write(path);
    } else if (isFile(path) && content()?.equals(readFileSync(path)) !== true) kept.push(file);
  };
  for (const folder of ['webapp', 'resources']) mkdirSync(join(out, folder), { recursive: true });
  for (const { file, text } of files)
    put(
      file,
      (path) => writeFileSync(path, text, { flag: 'wx' }),
      () => Buffer.from(text),
    );
  for (const [file, from] of copies)
    put(
      file,
      (path) => copy(from, path),
      () => (isFile(from) ? readFileSync(from) : undefined),
    );
  return kept;
}
