import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { isDirectory, isFile } from '../../support/files.js';
import { etaNameOf } from '../jsp/sources/web-paths.js';
import { WebRoot } from '../jsp/sources/web-root.js';
import type { PageProblem, ProblemKind } from '../jsp/translation/tag-library.js';
import { UsageError, type Command } from './command.js';
import { progress } from './progress.js';

interface ConvertedPage {
  readonly file: string;
  readonly problems: readonly PageProblem[];
}

const OPTIONS = { out: { type: 'string' }, force: { type: 'boolean' }, json: { type: 'boolean' } } as const;

const KINDS: Readonly<Record<ProblemKind, string>> = {
  syntax: 'have a mistake',
  unsupported: 'use a feature that is not supported, and answer 501',
  scriptlet: 'have Java to port by hand, and answer 501',
  'custom-tag': 'use custom tags or functions, which run once they are registered',
  static: 'use static members, which run once they are registered',
};

/** False if the file is there with another text, and was left alone. */
function write(path: string, text: string, force: boolean): boolean {
  if (isFile(path) && readFileSync(path, 'utf8') === text) return true;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(path, text, { flag: force ? 'w' : 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

/** What is registered once is listed once, however often it is used. */
function problemLines(pages: readonly ConvertedPage[]): string[] {
  const listed = new Set<string>();
  return pages.flatMap(({ file, problems }) =>
    problems.flatMap(({ line, kind, message }) => {
      if (listed.has(message)) return [];
      if (kind === 'custom-tag' || kind === 'static') listed.add(message);
      return [`${file}:${line}: ${kind}: ${message}`];
    }),
  );
}

function summary(pages: readonly ConvertedPage[], out: string): string {
  const count = (test: (problems: readonly PageProblem[]) => boolean): number =>
    pages.filter(({ problems }) => test(problems)).length;
  const rows = [
    [count((problems) => problems.length === 0), 'are whole'] as const,
    ...Object.entries(KINDS).map(
      ([kind, text]) => [count((problems) => problems.some((each) => each.kind === kind)), text] as const,
    ),
  ];
  const counts = rows
    .filter(([number]) => number > 0)
    .map(([number, text]) => `${String(number).padStart(6)} ${text}`);
  const lines = problemLines(pages);
  return [
    ...lines,
    ...(lines.length > 0 ? [''] : []),
    `Of the ${pages.length} templates in ${out}:`,
    ...counts,
  ].join('\n');
}

export const convertCommand: Command = {
  usage: `Usage: nestjs-actions convert WEB_ROOT --out DIR [--force] [--json]

Writes an Eta template for each JSP, fragment and tag file, and lists what is left to do by hand.
  --out DIR  where the templates go, at the same relative paths; it may be the web root
  --force    overwrite templates that are there already
  --json     print each page and its problems as JSON`,

  run(args) {
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    const [folder, ...extra] = positionals;
    const { out, force = false } = values;
    if (folder === undefined || extra.length > 0) throw new UsageError('Name one web root.');
    if (!isDirectory(folder)) throw new UsageError(`${folder} is no folder.`);
    if (!out || isFile(out)) throw new UsageError('Name the folder for the templates with --out.');
    const root = WebRoot.at(folder);
    const { jspFiles, source } = root;
    if (jspFiles.length === 0)
      throw new Error(`There is no JSP in ${folder}. Name the folder that holds WEB-INF.`);

    const step = progress('Converting', jspFiles.length);
    const kept: string[] = [];
    const pages = jspFiles.map((file): ConvertedPage => {
      const { eta, problems, lineBreak } = root.translate(file);
      const path = join(out, etaNameOf(file, source.files));
      if (!write(path, eta.replaceAll('\n', lineBreak), force)) kept.push(path);
      step();
      return { file, problems: problems.map(({ line, kind, message }) => ({ line, kind, message })) };
    });
    console.log(values.json ? JSON.stringify({ pages }, null, 2) : summary(pages, out));
    if (kept.length > 0)
      throw new Error(
        [
          'These are there already with another text, and were left alone. Add --force to overwrite them.',
          ...kept,
        ].join('\n  '),
      );
  },
};
