import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterAll, vi } from 'vitest';
import { migrateCommand } from '../../src/struts/commands/migrate.js';

/** A folder in which a project finds this library, built, and its packages. */
export function workFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'migrate-'));
  mkdirSync(join(folder, 'node_modules'));
  for (const name of readdirSync('node_modules'))
    symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name));
  symlinkSync(resolve('.'), join(folder, 'node_modules/nestjs-actions'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}

export function writeFiles(folder: string, files: Record<string, string | Buffer>) {
  for (const [file, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), content);
  }
}

/** Runs the command, and gives what it printed. */
export function migrate(...args: string[]) {
  const [log, error] = (['log', 'error'] as const).map((name) =>
    vi.spyOn(console, name).mockImplementation(() => {}),
  );
  try {
    void migrateCommand.run(args);
    return { stdout: log!.mock.calls.join('\n'), stderr: error!.mock.calls.join('\n') };
  } finally {
    vi.restoreAllMocks();
  }
}

export function node(folder: string, script: string) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [script], { cwd: folder, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

/** Starts the built project on a free port. */
export async function start(folder: string) {
  const child = spawn(process.execPath, ['dist/main.js'], {
    cwd: folder,
    env: { ...process.env, PORT: '0' },
  });
  let output = '';
  const url = await new Promise<string>((found, fail) => {
    const read = (chunk: Buffer) => {
      output += chunk;
      const address = /Listening on (\S+)\n/.exec(output)?.[1];
      if (address) found(address);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('close', () => fail(new Error(output)));
  });
  const get = async (path: string) => {
    const response = await fetch(url + path, { redirect: 'manual', headers: { accept: 'text/html' } });
    return {
      status: response.status,
      location: response.headers.get('location'),
      body: await response.text(),
    };
  };
  return { url, get, stop: () => child.kill('SIGKILL') };
}
