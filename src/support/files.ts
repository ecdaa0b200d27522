import { readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { join } from 'node:path';

/** What cannot be reached, such as a broken link, is no different from absent. */
function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export function isDirectory(path: string): boolean {
  return statsOf(path)?.isDirectory() ?? false;
}

export function isFile(path: string): boolean {
  return statsOf(path)?.isFile() ?? false;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => !name.startsWith('.') && name !== 'node_modules');
  } catch {
    return [];
  }
}

/** The files below a folder as sorted relative paths with slashes, without hidden ones and packages. */
export function listFiles(root: string, folder = '', above: readonly string[] = []): string[] {
  if (!isDirectory(join(root, folder))) return [];
  const real = realpathSync(join(root, folder));
  // A link may lead back up.
  if (above.includes(real)) return [];
  return namesIn(real)
    .sort()
    .flatMap((name) =>
      isFile(join(real, name)) ? [folder + name] : listFiles(root, `${folder}${name}/`, [...above, real]),
    );
}
