import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ActionSupport, Bindable, Int } from 'nestjs-actions';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { serve } from './support/app.js';

class Form extends ActionSupport {
  @Bindable(() => Int) age?: number;
  odd() {
    return 'sucess';
  }
}

function site(mode: string, options = {}) {
  vi.stubEnv('NODE_ENV', mode);
  return serve(
    [
      { name: 'form', class: Form },
      { name: 'odd', class: Form, method: 'odd' },
      { name: 'broken', results: { success: 'outer' } },
      { name: 'debug', class: Form, results: { success: 'debug' } },
    ],
    {
      templates: {
        outer: "<%~ include('inner') %>",
        inner: 'one\ntwo <b>\n<%= it.a.b %>\nfour',
        debug: '<%= s.debug() %>',
      },
      ...options,
    },
  );
}

afterEach(() => vi.unstubAllEnvs());

describe('in development', () => {
  it('start-up prints the routes', async () => {
    expect((await site('development')).logs.join('\n')).toMatch(
      /\/odd +Form\.odd +success: view ok, input: view input +i18n csp/,
    );
  });

  it('each request logs who stopped it and what was dropped, without values', async () => {
    const { client, logs } = await site('development');
    await client.post('/form?utm_source=x', { age: 'hunter2', 'age.x\n': 1 });
    expect(logs.at(-1)).toBe(
      'log: POST /form -> Form.execute = "input", stopped by workflow; dropped "utm_source" (no bindable property has that name), "age.x\\n" (the name goes on past a plain value)',
    );
  });

  it('a template that is deleted while it fails still gets its page', async () => {
    vi.stubEnv('NODE_ENV', 'development');
    class Tidy {
      get broken() {
        rmSync(join(root, 'ok.eta'));
        throw new Error('It broke.');
      }
      execute() {
        return 'success';
      }
    }
    const { client, root } = await serve([{ name: 'it', class: Tidy }], {
      templates: { ok: '<%= it.broken %>' },
    });
    const page = await client.get('/it');
    expect([page.status, page.text('main p')]).toEqual([500, expect.stringContaining('It broke.')]);
  });

  it('a missing result and a template error get a page', async () => {
    const { client, root } = await site('development');
    const missing = await client.get('/odd');
    expect([missing.status, missing.text('main p')]).toEqual([
      404,
      expect.stringContaining('action "odd": there is no result named "sucess". Did you mean "success"?'),
    ]);
    const broken = await client.get('/broken');
    expect([broken.status, broken.text('main p')]).toEqual([
      500,
      expect.stringContaining(`${join(root, 'inner.eta')}:3: Cannot read properties of undefined`),
    ]);
    expect(broken.body).toContain('two &lt;b&gt;');
  });

  it('templates reload, and a syntax error names its line', async () => {
    const { client, root } = await site('development');
    writeFileSync(join(root, 'added.eta'), 'new');
    writeFileSync(join(root, 'ok.eta'), "<%~ include('added') %> <%= s.property('1 + 1') %>");
    expect((await client.get('/form')).body).toBe('new 2');
    for (const source of ['a\n<%= 1 %>\n<% if ) { %>\nb', 'a\nb\n<%= 1']) {
      writeFileSync(join(root, 'ok.eta'), source);
      expect((await client.get('/form')).body).toContain('ok.eta:3:');
    }
  });

  it('the debug tag and parameter show the stack, and evaluate nothing', async () => {
    const { client } = await site('development');
    expect((await client.get('/debug?age=7')).body).toContain('&quot;age&quot;: 7');
    expect((await client.get('/form?age=7&debug=xml')).body).toContain(
      '<class>Form</class><value><age>7</age></value>',
    );
    expect((await client.get('/form?debug=command&expression=1%2B1')).body).toBe('ok');
  });
});

it.each([
  ['production', { devMode: true }],
  ['', {}],
])('none of it shows with NODE_ENV=%j and %j', async (mode, options) => {
  const { client, logs, root } = await site(mode, options);
  writeFileSync(join(root, 'ok.eta'), 'changed');
  expect([(await client.get('/form?debug=xml')).body, (await client.get('/debug')).body]).toEqual(['ok', '']);
  expect(logs.join()).not.toContain('Form.execute');
  for (const url of ['/odd', '/broken'])
    expect((await client.get(url)).body).not.toMatch(/inner|sucess|Form/);
  expect(logs.at(-1)).toContain('inner.eta');
});
