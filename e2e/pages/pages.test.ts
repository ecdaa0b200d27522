import { execFile } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { pagesModule } from './port/module.js';

const here = (path: string) => join(import.meta.dirname, path);
const groups = readdirSync(here('cases')).map((file) => ({
  group: file.replace('.json', ''),
  count: JSON.parse(readFileSync(here(`cases/${file}`), 'utf8')).length,
}));

let app: NestFastifyApplication;
beforeAll(async () => {
  const root = { module: class PagesModule {}, imports: [pagesModule(here('app'))] };
  app = await NestFactory.create(root, new FastifyAdapter(), { logger: ['error'], abortOnError: false });
  await app.listen(0, '127.0.0.1');
});
afterAll(() => app?.close());

// To run one group: vitest run e2e/pages -t xhtml
it.each(groups)('$group', async ({ group, count }) => {
  const args = [here('run.mjs'), await app.getUrl(), '--only', `${group}.`];
  const report = await new Promise((resolve) =>
    execFile(process.execPath, args, (_error, stdout, stderr) => resolve(stdout + stderr)),
  );
  expect(report).toBe(`${count} passed, 0 failed\n`);
});
