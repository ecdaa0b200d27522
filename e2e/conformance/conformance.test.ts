import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { boot } from '../support/app.js';
import { conformanceModule } from './port/module.js';

it('answers every case as Struts 7.3 did', async () => {
  const { listen } = await boot({ imports: [conformanceModule(import.meta.dirname)] });
  const url = await listen();
  const report = await new Promise((resolve) =>
    execFile(process.execPath, [join(import.meta.dirname, 'run.mjs'), url], (_error, stdout, stderr) =>
      resolve(stdout + stderr),
    ),
  );
  expect(report).toBe('177 passed, 0 failed\n');
});
