import { readFileSync } from 'node:fs';
import { readProperties } from '../i18n/properties.js';
import { decodeFile } from '../support/decode.js';
import type { Position } from './report.js';

export interface Entry extends Position {
  readonly name: string;
  readonly text: string;
}

/** The entries of a properties file that configures something, each with its line. */
export function readEntries(path: string, file: string): Entry[] {
  const keys = decodeFile(readFileSync(path))
    .split(/\r\n?|\n/)
    .map((line) => /^\s*([^\s=:]*)/.exec(line)![1]);
  return [...readProperties(path)].map(([name, text]) => ({
    name,
    text: text.trim(),
    file,
    line: keys.lastIndexOf(name) + 1 || 1,
  }));
}
