import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, it } from 'vitest';

export function findProgram(...names: string[]): string | undefined {
  const paths = names.flatMap((name) =>
    (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
  );
  return paths.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

/** Tests that need a program: skipped aloud where it is missing, and failed under CI=true. */
export function describeWith(program: string | undefined, name: string, title: string, tests: () => void) {
  if (program !== undefined) return describe(title, tests);
  if (process.env.CI === 'true') {
    return it(title, () => {
      throw new Error(`${name} is not installed, and CI=true does not allow skipping its tests.`);
    });
  }
  process.stderr.write(`Skipped "${title}": ${name} is not installed.\n`);
  return describe.skip(title, tests);
}
