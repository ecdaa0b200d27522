import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { LoggerService, ModuleMetadata } from '@nestjs/common';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { Test, type TestingModuleBuilder } from '@nestjs/testing';
import {
  ActionModule,
  type ActionDefinition,
  type ActionModuleOptions,
  type PackageDefinition,
} from 'nestjs-actions';
import { ActionTester } from 'nestjs-actions/testing';
import { onTestFinished } from 'vitest';

export type Files = Record<string, string | Buffer>;

/** A folder with these files, for the length of the test. */
export function folderWith(files: Files = {}): string {
  const folder = mkdtempSync(join(tmpdir(), 'actions-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export interface Host extends ModuleMetadata {
  adapter?: FastifyAdapter;
  override?(builder: TestingModuleBuilder): unknown;
  configure?(app: NestFastifyApplication): unknown;
}

/** An application that is set up and not yet started. */
export async function createApp({ adapter = new FastifyAdapter(), override, configure, ...metadata }: Host) {
  const logs: string[] = [];
  const record = (level: string) => (message: unknown) => void logs.push(`${level}: ${String(message)}`);
  const logger: LoggerService = { log: record('log'), warn: record('warn'), error: record('error') };
  const builder = Test.createTestingModule(metadata).setLogger(logger);
  override?.(builder);
  const app = (await builder.compile()).createNestApplication<NestFastifyApplication>(adapter);
  onTestFinished(() => app.close());
  await configure?.(app);
  const listen = async () => (await app.listen(0, '127.0.0.1'), app.getUrl());
  return { app, logs, listen };
}

export async function boot(host: Host) {
  const created = await createApp(host);
  const tester = await ActionTester.create(created.app);
  return { ...created, tester, client: tester.client() };
}

export interface Site extends ActionModuleOptions {
  /** By name, without the extension unless it has another. `ok`, `input` and `form` are there already. */
  templates?: Files;
  bundles?: Files;
  package?: Partial<PackageDefinition>;
  host?: Host;
}

const TEMPLATES = {
  ok: 'ok',
  input: 'input <%~ JSON.stringify(it.fieldErrors) %> <%= it.actionErrors.join() %>',
  form: "<%= s.form({ action: 'submit', token: true }) %></form>",
};

/** Serves the actions at the root. Unless told otherwise, `success` shows `ok` and `input` the errors. */
export async function serve(
  actions: PackageDefinition['actions'],
  { templates, bundles, package: more, host = {}, ...options }: Site = {},
) {
  const files = Object.entries({ ...TEMPLATES, ...templates }).map(([name, text]) => [
    name.includes('.') ? name : `${name}.eta`,
    text,
  ]);
  const root = folderWith(Object.fromEntries(files));
  const own = { name: 'site', actions, globalResults: { success: 'ok', input: 'input' }, ...more };
  const module = ActionModule.forRoot({
    ...options,
    views: { root, ...options.views },
    i18n: { ...(bundles && { root: folderWith(bundles) }), ...options.i18n },
    packages: [own, ...(options.packages ?? [])],
  });
  return { root, ...(await boot({ ...host, imports: [module, ...(host.imports ?? [])] })) };
}

/** One action at `/it`. */
export function serveOne(action: Omit<ActionDefinition, 'name'>, site?: Site) {
  return serve([{ name: 'it', ...action }], site);
}

/** A promise to open by hand, for holding a request at a known point. */
export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}
