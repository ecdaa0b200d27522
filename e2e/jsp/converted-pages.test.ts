import { execFile } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { convertCommand } from '../../src/struts/commands/convert.js';
import { pagesModule } from '../pages/port/module.js';
import { boot, folderWith } from '../support/app.js';

const recorded = (path: string) => join(import.meta.dirname, '../pages', path);

it(
  'the recorded application passes all its cases from converted templates alone',
  { timeout: 120_000 },
  async () => {
    const folder = folderWith();
    const webRoot = join(folder, 'webapp');
    cpSync(recorded('app'), folder, { recursive: true });
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    convertCommand.run([webRoot, '--out', webRoot, '--json']);
    const { pages } = JSON.parse(log.mock.lastCall![0]) as { pages: { file: string; problems: unknown[] }[] };
    log.mockRestore();
    expect(pages.filter(({ problems }) => problems.length > 0)).toEqual([]);
    for (const { file } of pages) rmSync(join(webRoot, file));

    const { listen } = await boot({ imports: [pagesModule(folder)] });
    const args = [recorded('run.mjs'), await listen()];
    const report = await new Promise((resolve) =>
      execFile(process.execPath, args, (_error, stdout, stderr) => resolve(stdout + stderr)),
    );
    expect(report).toBe('256 passed, 0 failed\n');
  },
);
