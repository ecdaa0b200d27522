import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

export function isDirectory(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    // Names from requests can be too long or run through a file, which is no different from absent.
    return false;
  }
}

/** The files below a folder as sorted relative paths with slashes, without hidden ones and packages. */
export function listFiles(root: string, folder = ''): string[] {
  if (!isDirectory(join(root, folder))) return [];
  return readdirSync(join(root, folder))
    .filter((name) => !name.startsWith('.') && name !== 'node_modules')
    .sort()
    .flatMap((name) => {
      const path = folder + name;
      return isDirectory(join(root, path)) ? listFiles(root, `${path}/`) : [path];
    });
}
