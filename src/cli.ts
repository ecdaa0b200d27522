#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { checklist, inspect } from './struts/xml/inspect.js';
import { messageOf } from './support/errors.js';
import { isDirectory } from './support/files.js';

const USAGE = `Usage: nestjs-actions inspect FILE [--root DIR] [--json]

Reads a struts.xml and prints what a port has to write.
  --root DIR  the folder that includes resolve against (default: the file's own)
  --json      print the packages and the problems as JSON`;

const OPTIONS = {
  root: { type: 'string' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

function fail(message: string, exitCode: number): void {
  console.error(message);
  process.exitCode = exitCode;
}

function main(): void {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  const [command, file, ...extra] = positionals;
  if (values.help) return console.log(USAGE);
  if (command !== 'inspect' || file === undefined || extra.length > 0) return fail(USAGE, 2);
  if (values.root !== undefined && !isDirectory(values.root))
    return fail(`--root ${values.root} is no folder.`, 2);
  const inspection = inspect(file, values.root);
  const { packages, problems } = inspection;
  console.log(values.json ? JSON.stringify({ packages, problems }, null, 2) : checklist(inspection));
}

try {
  main();
} catch (error) {
  const badArguments = String((error as NodeJS.ErrnoException).code).startsWith('ERR_PARSE_ARGS');
  fail(badArguments ? `${messageOf(error)}\n\n${USAGE}` : messageOf(error), badArguments ? 2 : 1);
}
