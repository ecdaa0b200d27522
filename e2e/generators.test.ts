import { execFile, spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { parse } from 'node-html-parser';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { packInto } from './support/pack.js';
import { freePort } from './support/redis.js';

const env = {
  ...process.env,
  NODE_ENV: undefined,
  NO_COLOR: '1',
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

/** A browser's part: it keeps the cookie, sends a page's form with changes, and follows the redirect. */
function visitor(origin: string) {
  let cookie = '';
  const open = async (path: string, body?: URLSearchParams) => {
    const reply = await fetch(origin + path, {
      method: body ? 'POST' : 'GET',
      body,
      headers: { cookie },
      redirect: 'manual',
    });
    cookie = reply.headers.get('set-cookie')?.split(';')[0] ?? cookie;
    if (reply.headers.has('location')) return open(reply.headers.get('location')!);
    const page = parse(await reply.text());
    const submit = (changes: Record<string, string> = {}, action?: string) => {
      const fields = page
        .querySelectorAll('form input[type=hidden]')
        .map(({ attributes }) => [attributes.name, attributes.value]);
      return open(
        action ?? page.querySelector('form')!.getAttribute('action')!,
        new URLSearchParams([...fields, ...Object.entries(changes)]),
      );
    };
    return { path, status: reply.status, text: page.querySelector('main')?.text ?? '', submit };
  };
  return open;
}

describe.each([
  [11, []],
  [12, ['--no-observe', '--skip-skills']],
])('a new Nest %i project', { timeout: 600_000 }, (release, flags) => {
  let folder: string;
  let project: string;
  const run = async (command: string, ...args: string[]) => {
    const done = promisify(execFile)(command, args, { cwd: project, env });
    const { stdout, stderr } = await done.catch((error) =>
      Promise.reject(new Error(error.stdout + error.stderr)),
    );
    return stdout + stderr;
  };
  const nest = (...args: string[]) => run('npx', '--no', 'nest', ...args);
  const read = (path: string) => readFileSync(join(project, path), 'utf8');

  async function start(cwd: string, command: string, ...args: string[]) {
    const port = await freePort();
    // A group of its own, since the watcher starts the server as its child.
    const server = spawn(command, args, {
      cwd,
      env: { ...env, PORT: `${port}` },
      stdio: 'ignore',
      detached: true,
    });
    onTestFinished(() => void process.kill(-server.pid!, 'SIGKILL'));
    const open = visitor(`http://localhost:${port}`);
    await vi.waitFor(() => open('/posts'), { timeout: 120_000, interval: 300 });
    return open;
  }

  beforeAll(async () => {
    project = folder = mkdtempSync(join(tmpdir(), 'actions-generators-'));
    const tarball = packInto(folder);
    await run(
      'npx',
      '--yes',
      `@nestjs/cli@${release}`,
      'new',
      'blog',
      '--skip-install',
      '--skip-git',
      '-p',
      'npm',
      ...flags,
    );
    project = join(folder, 'blog');
    // This is the install that `nest add` starts with, from the tarball in place of the registry.
    await run('npm', 'install', tarball);
    await nest('add', 'nestjs-actions', '--skip-install');
    await nest('g', '-c', 'nestjs-actions', 'resource', 'post', 'title:string,published:boolean');
    await nest(
      'g',
      '-c',
      'nestjs-actions',
      'resource',
      'BookReview',
      'by:email body:text stars:integer price:number read_on:date',
    );
  }, 900_000);

  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  it("passes the generated tests, and Nest's own", async () => {
    expect(await run('npm', 'run', 'test:e2e')).toMatch(/Tests:? +5 passed/);
  });

  it('creates, refuses, edits and deletes a record, from any working directory', async () => {
    await run('npm', 'run', 'build');
    const open = await start(tmpdir(), process.execPath, join(project, 'dist/main.js'));
    const refused = await (await open('/posts/new')).submit({ 'post.title': '' });
    expect([refused.status, refused.text]).toEqual([
      422,
      expect.stringMatching(/There is a problem.*Title/s),
    ]);
    const created = await refused.submit({ 'post.title': 'First', 'post.published': 'true' });
    expect([created.path, created.text]).toEqual([
      '/posts/1',
      expect.stringMatching(/Post created.*First.*Yes/s),
    ]);
    const edited = await (await open('/posts/1/edit')).submit({ 'post.title': 'Second' });
    expect(edited.text).toMatch(/Post updated.*Second.*No/s);
    const deleted = await edited.submit();
    expect([deleted.path, deleted.text]).toEqual(['/posts', expect.not.stringContaining('Second')]);
    expect((await open('/posts/1')).status).toBe(404);
  });

  it('shows a changed template under start:dev', async () => {
    const open = await start(project, 'npm', 'run', 'start:dev');
    const path = 'src/views/posts/index.eta';
    writeFileSync(join(project, path), `${read(path)}<p>Changed</p>`);
    await vi.waitFor(async () => expect((await open('/posts')).text).toContain('Changed'), {
      timeout: 60_000,
      interval: 300,
    });
  });

  it('is left as it is by a second run, and by a mistake', async () => {
    const files = () => ['package.json', 'nest-cli.json', 'src/main.ts', 'src/app.module.ts'].map(read);
    const before = files();
    await nest('add', 'nestjs-actions', '--skip-install', '--no-install');
    // Nest 11's command prints a generator's error, and still exits with 0.
    const output = (...args: string[]) =>
      nest('g', '-c', 'nestjs-actions', 'resource', ...args).catch(String);
    expect(await output('post', 'title')).toContain('exists already');
    expect(await output('tag', 'name:strng')).toContain('Did you mean "string"?');
    expect(await output('tag', 'name:string', 'size:int')).toMatch(/too many arguments/i);
    expect(files()).toEqual(before);
  });

  // Last, since it puts the posts behind a login.
  it('becomes the blog of the tutorial', async () => {
    const tutorial = readFileSync('docs/tutorial.md', 'utf8');
    const afterGenerators = tutorial.slice(tutorial.indexOf('## Read what was generated'));
    for (const [, language, text] of afterGenerators.matchAll(/^```(\w+)\n(.*?)^```/gms)) {
      const [first, ...rest] = text!.split('\n');
      if (language !== 'sh') writeFileSync(join(project, first!.split(' ')[1]!), rest.join('\n'));
      else
        for (const [command, ...args] of text!
          .trim()
          .split('\n')
          .map((line) => line.split(' ')))
          await (command === 'nest' ? nest(...args) : run(command!, ...args));
    }
    await run('npm', 'run', 'build');
    const account = { email: 'ann@example.com', password: 'correct horse' };

    const first = await start(project, process.execPath, 'dist/main.js');
    const login = await first('/posts/new');
    expect(login.path).toBe('/login');
    const unknown = await login.submit(account);
    expect([unknown.status, unknown.text]).toEqual([422, expect.stringContaining('password is wrong')]);
    expect((await unknown.submit(account, '/sign-up')).text).toContain('Welcome, ann@example.com.');
    expect(
      (await (await first('/posts/new')).submit({ 'post.title': 'Hello', 'post.body': 'World' })).path,
    ).toBe('/posts/1');

    const second = await start(project, process.execPath, 'dist/main.js');
    const shown = await second('/posts/1');
    expect(shown.text).toMatch(/Hello.*World/s);
    const refused = await shown.submit();
    expect(refused.path).toBe('/login');
    await refused.submit(account);
    expect((await (await second('/posts/1')).submit()).text).toContain('Post deleted.');
    await (await second('/login')).submit();
    expect((await second('/posts/new')).path).toBe('/login');
  });
});
