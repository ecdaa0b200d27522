import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { listFiles } from '../src/support/files.js';

/** A folder may import only from those after it. The entry points, which are in no folder, come first. */
const STAGES = [
  '',
  'schematics',
  'testing',
  'module',
  'struts',
  'compiler',
  'definitions',
  'interceptors',
  'results',
  'views',
  'invocation',
  'routing',
  'binding',
  'validation',
  'request',
  'i18n',
  'formats',
  'expression',
  'store',
  'action',
  'support',
];

const stageOf = (file: string) => STAGES.indexOf(file.includes('/') ? file.split('/')[0]! : '');

const imports = listFiles('src').flatMap((file) =>
  ts
    .preProcessFile(readFileSync(`src/${file}`, 'utf8'))
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(
      ({ fileName }) => [file, posix.join(posix.dirname(file), fileName).replace(/\.js$/, '.ts')] as const,
    ),
);

// Cycles inside a folder are the linter's job: see import/no-cycle.
it('imports point one way, types included', () => {
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.filter(([from, to]) => stageOf(from) === -1 || stageOf(to) < stageOf(from))).toEqual([]);
});

it('every source file is used', () => {
  const imported = new Set(imports.map(([, to]) => to));
  const collection = readFileSync('schematics/collection.json', 'utf8');
  const isUsed = (file: string) => imported.has(file) || collection.includes(file.replace(/ts$/, 'js#'));
  expect(listFiles('src').filter((file) => file.includes('/') && !isUsed(file))).toEqual([]);
});
