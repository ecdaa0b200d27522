import { isAbsolute, join, relative, sep } from 'node:path';
import { isFile, listFiles } from '../support/files.js';

/** Folders that are searched in order, as Java searches its class path. */
export class ClassPath {
  #files: readonly string[] | undefined;

  constructor(readonly roots: readonly string[]) {}

  /** Relative paths with slashes, each once. */
  get files(): readonly string[] {
    return (this.#files ??= [...new Set(this.roots.flatMap((root) => listFiles(root)))]);
  }

  /** Where the first root that has the file keeps it. */
  find(file: string): string | undefined {
    return this.roots.map((root) => join(root, file)).find(isFile);
  }

  /** The name under which a file is reported. */
  nameOf(path: string): string {
    const names = this.roots.map((root) => relative(root, path));
    const inside = names.find((name) => !name.startsWith('..') && !isAbsolute(name));
    return (inside ?? names[0] ?? path).replaceAll(sep, '/');
  }

  toString(): string {
    return this.roots.join(', ');
  }
}
