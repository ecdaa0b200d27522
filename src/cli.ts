#!/usr/bin/env node
import { UsageError, type Command } from './struts/commands/command.js';
import { messageOf } from './support/errors.js';

/** Each is loaded only when it is needed, since some bring large parsers with them. */
const COMMANDS = new Map<string, () => Promise<Command>>([
  ['inspect', async () => (await import('./struts/commands/inspect.js')).inspectCommand],
  ['convert', async () => (await import('./struts/commands/convert.js')).convertCommand],
  ['migrate', async () => (await import('./struts/commands/migrate.js')).migrateCommand],
]);

async function usageOfAll(): Promise<string> {
  const commands = await Promise.all([...COMMANDS.values()].map((load) => load()));
  return commands.map(({ usage }) => usage).join('\n\n');
}

function fail(message: string, exitCode: number): void {
  console.error(message);
  process.exitCode = exitCode;
}

async function main(args: readonly string[]): Promise<void> {
  const at = args.findIndex((arg) => COMMANDS.has(arg));
  const command = await COMMANDS.get(args[at] ?? '')?.();
  if (args.includes('--help') || args.includes('-h'))
    return console.log(command?.usage ?? (await usageOfAll()));
  if (command === undefined) return fail(await usageOfAll(), 2);
  try {
    await command.run(args.toSpliced(at, 1));
  } catch (error) {
    const isMisuse =
      error instanceof UsageError ||
      String((error as NodeJS.ErrnoException).code).startsWith('ERR_PARSE_ARGS');
    if (isMisuse) fail(`${messageOf(error)}\n\n${command.usage}`.trimStart(), 2);
    else fail(messageOf(error), 1);
  }
}

await main(process.argv.slice(2));
