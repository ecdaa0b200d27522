import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';

const APPLICATION = `
require('reflect-metadata');
const { Test } = require('@nestjs/testing');
const { IsEmail } = require('class-validator');
const { ActionModule, ActionSupport, Bindable } = require('nestjs-actions');
const { ActionTester } = require('nestjs-actions/testing');

test('serves a form', async () => {
  require('nestjs-actions/struts');
  require('nestjs-actions/redis');
  class Signup extends ActionSupport {
    async save({ session }) {
      session.set('joined', new Date(0));
      await require('node:timers/promises').setTimeout(1);
      return 'success';
    }
  }
  Bindable(() => String)(Signup.prototype, 'email');
  IsEmail()(Signup.prototype, 'email');
  const actions = [
    { name: 'signup', results: { success: 'form' } },
    { name: 'save', class: Signup, method: 'save', results: { success: 'done', input: 'form' } },
  ];
  const options = { strict: true, views: { root: __dirname }, packages: [{ name: 'site', actions }] };
  const tester = await ActionTester.create(await Test.createTestingModule({ imports: [ActionModule.forRoot(options)] }).compile());
  const client = tester.client();
  const refused = await (await client.get('/signup')).form().submit({ email: 'ann' });
  expect(refused.status).toBe(422);
  expect((await refused.form().submit({ email: 'ann@example.com' })).body).toBe('ann@example.com');
  await tester.close();
});`;

let project: string;
const node = (...args: string[]) => spawnSync(process.execPath, args, { cwd: project, encoding: 'utf8' });

// Below this folder, the package finds Nest 11 as its peer.
beforeAll(() => {
  project = mkdtempSync(resolve('e2e/nest11/tmp-'));
  for (const path of ['dist', 'package.json'])
    cpSync(path, join(project, 'node_modules/nestjs-actions', path), { recursive: true });
  for (const name of Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies)) {
    const link = join(project, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve('node_modules', name), link, 'junction');
  }
  writeFileSync(join(project, 'package.json'), '{ "jest": { "transform": {} } }');
});

afterAll(() => rmSync(project, { recursive: true, force: true }));

it("runs an application under Jest's CommonJS loader", () => {
  writeFileSync(join(project, 'app.test.js'), APPLICATION);
  writeFileSync(
    join(project, 'form.eta'),
    "<%= s.form({ action: 'save' }) %><%= s.textfield({ name: 'email' }) %></form>",
  );
  writeFileSync(join(project, 'done.eta'), '<%= it.email %>');
  const { status, stderr } = node(resolve('e2e/nest11/node_modules/jest/bin/jest.js'));
  expect(stderr).toContain('1 passed');
  expect(status).toBe(0);
}, 120_000);

it('is one copy in Node, whether it is imported or required', () => {
  const program =
    "import('nestjs-actions').then(({ ActionModule }) => console.log(ActionModule === require('nestjs-actions').ActionModule))";
  expect(node('-e', program).stdout).toBe('true\n');
});
