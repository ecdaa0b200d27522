import { resolve } from 'node:path';
import { isDirectory } from '../../support/files.js';
import type { ParamReader } from '../../support/param-reader.js';

export function positive(params: ParamReader, name: string, fallback: number): number {
  const value = params.number(name) ?? fallback;
  if (!Number.isSafeInteger(value) || value < 1)
    throw new Error(`${name} is ${value}. Make it a whole number above 0.`);
  return value;
}

export function folder(name: string, path: string): string {
  if (!isDirectory(path))
    throw new Error(`${name} is ${resolve(path)}, which is no folder. Create it, or correct the path.`);
  return resolve(path);
}
