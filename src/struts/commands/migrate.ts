import { existsSync, realpathSync } from 'node:fs';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { isKnownCharset } from '../../support/decode.js';
import { isDirectory, isFile } from '../../support/files.js';
import { CHECKLIST, countLines, summaryOf } from '../migrate/checklist.js';
import { findProject, isWithin, type SourceProject } from '../migrate/find-project.js';
import { migrate, type Migration } from '../migrate/migration.js';
import { UsageError, type Command } from './command.js';
import { progress } from './progress.js';

const OPTIONS = {
  'web-root': { type: 'string' },
  'class-path': { type: 'string', multiple: true },
  out: { type: 'string' },
  encoding: { type: 'string' },
  json: { type: 'boolean' },
} as const;

/** Through links, and as far as it exists. */
function realPath(path: string): string {
  return existsSync(path)
    ? realpathSync(path)
    : join(realPath(dirname(resolve(path))), basename(resolve(path)));
}

function folderAt(path: string): string {
  if (!isDirectory(path)) throw new UsageError(`${path} is no folder.`);
  return realPath(path);
}

/** The folders that follow `--class-path` are its own, and any other is the project's. */
function readArguments(args: string[]): {
  project: SourceProject;
  out: string;
  encoding?: string;
  json?: boolean;
} {
  const { values, tokens } = parseArgs({ args, options: OPTIONS, allowPositionals: true, tokens: true });
  const [roots, folders]: [string[], string[]] = [[], []];
  let option: string | undefined;
  for (const token of tokens) {
    if (token.kind !== 'positional') option = token.kind === 'option' ? token.name : undefined;
    if (option === 'class-path' && 'value' in token)
      roots.push(...token.value!.split(delimiter).filter(Boolean));
    else if (token.kind === 'positional') folders.push(token.value);
  }
  if (!values.out || isFile(values.out))
    throw new UsageError('Name the folder for the new project with --out.');
  if (values.encoding !== undefined && !isKnownCharset(values.encoding))
    throw new UsageError(`${values.encoding} is no encoding. Write one such as UTF-8 or GBK.`);
  if (folders.length > 1) throw new UsageError("Name one project's folder.");
  const [out, [folder], classPath] = [realPath(values.out), folders.map(folderAt), roots.map(folderAt)];
  const webRoot = values['web-root'] === undefined ? undefined : folderAt(values['web-root']);
  if (webRoot !== undefined && classPath.length > 0)
    return { ...values, out, project: { folder, webRoot, classPath } };
  if (folder === undefined)
    throw new UsageError("Name the project's folder, or both --web-root and --class-path.");
  if (isWithin(folder, out))
    throw new UsageError('The new project must not be the old one, or hold it. Choose another --out.');
  const found = findProject(folder, out, webRoot);
  return { ...values, out, project: classPath.length > 0 ? { ...found, classPath } : found };
}

function summary({ done, todo }: Migration, { webRoot, classPath }: SourceProject, out: string): string {
  return [
    `Web root:   ${webRoot}`,
    `Class path: ${classPath.join(', ')}`,
    '',
    `In ${out}:`,
    ...countLines(done),
    '',
    `Left to do, as listed in ${CHECKLIST}:`,
    ...summaryOf(todo),
    '',
    'There, npm install and npm start run it, and npm run todo counts what is left.',
  ].join('\n');
}

export const migrateCommand: Command = {
  usage: `Usage: nestjs-actions migrate PROJECT --out DIR [--encoding NAME] [--json]
       nestjs-actions migrate --web-root DIR --class-path DIR… --out DIR [--encoding NAME] [--json]

Writes a Nest project for a Struts project, and a checklist of what is left to port by hand.
  PROJECT            the folder in which to find the web root, the class path and other modules' Java
  --web-root DIR     the folder that holds WEB-INF
  --class-path DIR…  the folders of struts.xml, the bundles and the Java sources
  --out DIR          where the project goes; a file that is there already is left alone
  --encoding NAME    that of the Java sources, in place of what the project declares
  --json             print the routes and what is left as JSON`,

  run(args) {
    const { project, out, encoding, json } = readArguments(args);
    const overlapping = [project.webRoot, ...project.classPath].find(
      (root) => isWithin(out, root) || isWithin(root, out),
    );
    if (overlapping !== undefined)
      throw new UsageError(
        `The new project would be mixed with ${overlapping}. Choose an --out apart from it.`,
      );
    const migration = migrate(project, { out, encoding, progress });
    const { routes, kept } = migration;
    const todo = migration.todo.map(({ file, line, kind, message }) => ({ file, line, kind, message }));
    console.log(json ? JSON.stringify({ routes, todo }, null, 2) : summary(migration, project, out));
    if (kept.length > 0)
      console.error(
        ['These are there already with another content, and were left alone:', ...kept].join('\n  '),
      );
  },
};
