import { parseArgs } from 'node:util';
import { isDirectory } from '../../support/files.js';
import { checklist, inspect } from '../xml/inspect.js';
import { UsageError, type Command } from './command.js';

const OPTIONS = { root: { type: 'string' }, json: { type: 'boolean' } } as const;

export const inspectCommand: Command = {
  usage: `Usage: nestjs-actions inspect FILE [--root DIR] [--json]

Reads a struts.xml and prints what a port has to write.
  --root DIR  the folder that includes resolve against (default: the file's own)
  --json      print the packages and the problems as JSON`,

  run(args) {
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    const [file, ...extra] = positionals;
    if (file === undefined || extra.length > 0) throw new UsageError();
    if (values.root !== undefined && !isDirectory(values.root))
      throw new UsageError(`--root ${values.root} is no folder.`);
    const inspection = inspect(file, values.root);
    const { packages, problems } = inspection;
    console.log(values.json ? JSON.stringify({ packages, problems }, null, 2) : checklist(inspection));
  },
};
