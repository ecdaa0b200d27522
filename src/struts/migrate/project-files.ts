import { readFileSync } from 'node:fs';
import type { WrittenFile } from '../java/port/class-files.js';
import { listCode, stringCode } from '../java/port/code.js';
import { IN_CODE, NOTE_MARK, TOPICS } from '../java/todo.js';
import { CHECKLIST } from './checklist.js';

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly engines: object;
  readonly devDependencies: Readonly<Record<string, string>>;
}

const DEPENDENCIES = [
  '@nestjs/common',
  '@nestjs/core',
  '@nestjs/platform-fastify',
  'class-validator',
  'fastify',
  'reflect-metadata',
  'rxjs',
];

const TSCONFIG = {
  compilerOptions: {
    target: 'ES2023',
    module: 'NodeNext',
    types: ['node'],
    strict: true,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    isolatedModules: true,
    skipLibCheck: true,
    sourceMap: true,
    rootDir: 'src',
    outDir: 'dist',
  },
  include: ['src'],
};

const COUNTER = `// Counts what is left to port: the marks in src, and the open boxes of ${CHECKLIST} that have no mark there.
import { readdirSync, readFileSync } from 'node:fs';

const IN_CODE = ${listCode(
  '[',
  IN_CODE.map((topic) => stringCode(TOPICS[topic])),
  ']',
)};

const read = (file) => readFileSync(new URL(\`../\${file}\`, import.meta.url), 'utf8');
const code = readdirSync(new URL('../src', import.meta.url), { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) => read(\`src/\${file}\`).split('\\n'));
const sections = read('${CHECKLIST}').split(/^## /m).slice(1);

const rows = [
  ['Places in the code that answer 501', code.filter((line) => /^(?!\\s*\\/\\/).*\\bnotPorted\\(/.test(line)).length],
  ['${TOPICS.note}', code.filter((line) => line.includes('// ${NOTE_MARK}')).length],
  ...sections
    .map((section) => [section.split('\\n')[0].trim(), section.match(/^- \\[ \\]/gm)?.length ?? 0])
    .filter(([title]) => !IN_CODE.includes(title)),
];
rows.push(['Left in all', rows.reduce((sum, [, count]) => sum + count, 0)]);
for (const [title, count] of rows) console.log(\`\${String(count).padStart(6)} \${title}\`);
`;

/** The versions are those that this release was tested with. */
function packageJson(folderName: string): object {
  const own = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8')) as Manifest;
  const versions = (names: readonly string[]): [string, string][] =>
    names.map((name) => [name, own.devDependencies[name]!]);
  return {
    name:
      folderName
        .toLowerCase()
        .replace(/[^a-z\d]+/g, '-')
        .replace(/^-|-$/g, '') || 'application',
    private: true,
    type: 'module',
    engines: own.engines,
    scripts: {
      build: 'tsc',
      start: 'tsc && node --enable-source-maps dist/main.js',
      todo: 'node scripts/todo.js',
    },
    dependencies: Object.fromEntries([...versions(DEPENDENCIES), [own.name, `^${own.version}`]].sort()),
    devDependencies: Object.fromEntries(versions(['@types/node', 'typescript'])),
  };
}

/** What builds and runs the project. */
export function projectFiles(folderName: string): WrittenFile[] {
  const json = (value: object): string =>
    `${JSON.stringify(value, null, 2).replace(/\[\s+(".*")\s+\]/g, '[$1]')}\n`;
  return [
    { file: 'package.json', text: json(packageJson(folderName)) },
    { file: 'tsconfig.json', text: json(TSCONFIG) },
    { file: '.gitignore', text: 'node_modules\ndist\n' },
    { file: 'scripts/todo.js', text: COUNTER },
  ];
}
