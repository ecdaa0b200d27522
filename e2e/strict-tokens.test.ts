import { setTimeout as sleep } from 'node:timers/promises';
import { ForbiddenException, UseGuards } from '@nestjs/common';
import { IsNotEmpty } from 'class-validator';
import {
  ActionContext,
  ActionInvocation,
  ActionSupport,
  Bindable,
  LOGIN,
  SUCCESS,
  postback,
  redirect,
  stream,
  view,
} from 'nestjs-actions';
import { of } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { serve, type Site } from './support/app.js';
import { describeEachStore } from './support/redis.js';

const HTMX = { 'hx-request': 'true' };
const TURBO = { accept: 'text/vnd.turbo-stream.html, text/html, application/xhtml+xml' };
const JSON_CLIENT = { accept: 'application/json' };

async function shop(action = {}, site: Site = {}) {
  const saved: string[] = [];
  class Edit extends ActionSupport {
    @Bindable() @IsNotEmpty() title: string = '';
    @Bindable() token?: string;
    choices?: string[];
    prepare() {
      this.choices = ['a', 'b'];
    }
    override execute() {
      saved.push([this.title, this.token].filter(Boolean).join(' '));
      return SUCCESS;
    }
  }
  const served = await serve(
    [
      { name: 'page', results: { success: 'form' } },
      { name: 'submit', class: Edit, results: { success: 'ok', input: 'edit' }, ...action },
      { name: 'second', class: Edit, results: { success: 'ok', input: 'edit' } },
    ],
    {
      strict: true,
      package: { globalResults: {} },
      ...site,
      templates: {
        form: '<form method="post" action="/submit"><%= s.token() %></form>',
        edit: `<%= s.actionerror() %><%= s.form({ action: 'second' }) %><%= s.textfield({ name: 'title' }) %></form><%= it.choices.join() %>`,
        ...site.templates,
      },
    },
  );
  const fields = async () => (await served.client.get('/page')).form().fields;
  const post = (form, headers = {}, url = '/submit') =>
    served.client.post(url, form, { headers, followRedirects: false });
  return { ...served, saved, fields, post };
}

describe("strict's token", () => {
  it.each([
    [undefined],
    [[]],
    [['basicStack']],
    [['params', 'defaultStack']],
    [[{ name: 'defaultStack', params: { 'token.disabled': true } }]],
    [[{ name: 'token', params: { excludeMethods: 'execute' } }, 'defaultStack']],
    [['defaultStack', 'tokenSession']],
  ])('is needed by every unsafe verb under the stack %j', async (interceptors) => {
    const { client, fields, post, saved } = await shop({ interceptors });
    for (const method of ['POST', 'PUT', 'PATCH', 'DELETE'])
      expect((await client.request('/submit', { method, form: { title: 'x' } })).status).toBe(422);
    expect(saved).toEqual([]);
    expect([(await post({ ...(await fields()), title: 'x' })).body, saved.length]).toEqual(['ok', 1]);
  });

  it.each(['GET', 'HEAD', 'OPTIONS'])('is not needed by %s', async (method) => {
    const { client } = await shop();
    expect((await client.request('/submit?title=x', { method })).status).toBe(200);
  });

  it.each([[{ token: false }], [{ strict: { token: false } }], [{ strict: false }]])(
    'is turned off by %j',
    async (action) => expect((await (await shop(action)).post({ title: 'x' })).body).toBe('ok'),
  );

  it('when it is bad, brings the prepared form back with what was typed, ready to send', async () => {
    const { tester, post, saved } = await shop();
    const page = await post({ token: 'x'.repeat(24), title: 'typed' });
    expect([page.status, page.form().fields.title, saved]).toEqual([422, 'typed', []]);
    expect(page.text()).toMatch(/already sent.*a,b/);
    expect([(await page.form().submit()).body, saved]).toEqual(['ok', ['typed']]);
    const run = await tester.run<{ title: string }>('/submit', { form: { title: 'forged' } });
    expect([run.result, run.stoppedBy, run.action.title, run.fieldErrors]).toEqual([
      'invalid.token',
      'token',
      '',
      {},
    ]);
  });

  it('when it is bad, shows no form past a login interceptor', async () => {
    const login = {
      intercept: (host, next) =>
        ActionInvocation.of(host).context.session.has('user') ? next.handle() : of(LOGIN),
    };
    const { post } = await shop({
      interceptors: ['defaultStack', login],
      results: { input: 'edit', login: redirect('/login') },
    });
    expect((await post({ title: 'x' })).headers.location).toBe('/login');
  });

  it('when it is bad, is a plain 422 if there is no form or it cannot be prepared', async () => {
    class Needy extends ActionSupport {
      prepare({ parameters }: ActionContext) {
        if (!parameters.has('id')) throw new Error('No id.');
      }
    }
    for (const action of [
      { results: { success: 'ok' } },
      {
        class: Needy,
        results: { 'input, error': 'ok' },
        exceptionMappings: [{ exception: Error, result: 'error' }],
      },
    ]) {
      const { post } = await shop(action);
      const page = await post({ id: '1' }, { accept: 'text/html' });
      expect([page.status, page.text('[role=alert]')]).toEqual([
        422,
        expect.stringContaining('already sent'),
      ]);
      expect((await post({}, { ...TURBO, 'turbo-frame': 'a"b' })).body).toMatch(
        /^<turbo-frame id="a&(?:quot|#34);b">/,
      );
    }
  });

  it('leaves a parameter or a variable named token to the action', async () => {
    const { fields, post, saved } = await shop({ name: 'submit/{token}' });
    await post({ ...(await fields()), title: 'a' }, {}, '/submit/secret');
    await post({ ...(await fields()), title: 'b' }, {}, '/second?token=secret');
    await post({ ...(await fields()), title: 'c' }, {}, '/second');
    expect(saved).toEqual(['a secret', 'b secret', 'c']);
  });

  it('comes to a JSON client with each refusal', async () => {
    const { client, saved } = await shop();
    const send = (json) => client.request('/submit', { json, headers: JSON_CLIENT });
    const first = await send({ title: 'x' });
    expect([first.status, first.json()]).toMatchObject([422, { code: 'E_INVALID_TOKEN' }]);
    const second = await send({ token: first.json<any>().token, title: '' });
    expect(second.json()).toMatchObject({ status: 422, fieldErrors: { title: [expect.any(String)] } });
    await send({ token: second.json<any>().token, title: 'x' });
    expect(saved).toEqual(['x']);
  });

  it('is passed on by a postback only if the request had one', async () => {
    const { client, fields, post, saved } = await shop({ results: { success: postback('second') } });
    expect((await (await client.get('/submit?title=linked')).form().submit()).status).toBe(422);
    expect((await (await post({ ...(await fields()), title: 'posted' })).form().submit()).body).toBe('ok');
    expect(saved).toEqual(['linked', 'posted', 'posted']);
  });
});

describeEachStore("strict's token", (store) => {
  it('lets one of many concurrent posts through, from a page or a script', async () => {
    const { fields, post, saved } = await shop({}, { store: store() });
    for (const headers of [{}, HTMX, TURBO]) {
      const form = { ...(await fields()), title: 'x' };
      await Promise.all(Array.from({ length: 10 }, () => post(form, headers)));
      expect(saved.splice(0)).toEqual(['x']);
    }
  });

  it('stays with a page that a script or a frame updates', async () => {
    const { fields, post, saved } = await shop({}, { store: store() });
    const form = await fields();
    await post({ ...form, title: 'htmx' }, HTMX);
    await post({ ...form, title: 'frame' }, { ...TURBO, 'turbo-frame': 'f' });
    await post({ title: 'header' }, { 'x-csrf-token': form.token });
    await sleep(1100);
    await post({ ...form, title: 'htmx' }, HTMX);
    await post({ ...form, title: 'page' });
    await post({ ...form, title: 'late' }, HTMX);
    expect(saved).toEqual(['htmx', 'frame', 'header', 'htmx', 'page']);
  });

  it('stays with a page that a Turbo stream updates', async () => {
    const success = view('ok', { contentType: 'text/vnd.turbo-stream.html; charset=utf-8' });
    const { fields, post, saved } = await shop({ results: { success } }, { store: store() });
    const form = await fields();
    for (const title of ['a', 'b']) await post({ ...form, title }, TURBO);
    expect(saved).toEqual(['a', 'b']);
  });

  it('stays with a page that downloads a file', async () => {
    const success = stream({ inputName: 'title', fileName: 'a.txt' });
    const { fields, post } = await shop({ results: { success } }, { store: store() });
    const form = { ...(await fields()), title: 'x' };
    expect([(await post(form)).body, (await post(form)).body]).toEqual(['x', 'x']);
  });

  it.each([true, 'replay'])('works once, even for a script, under token: %s', async (token) => {
    const { fields, post, saved } = await shop({ token }, { store: store() });
    const form = await fields();
    await post({ ...form, title: 'a' }, HTMX);
    const again = await post({ ...form, title: 'b' }, HTMX);
    expect([saved, again.body === 'ok']).toEqual([['a'], token === 'replay']);
  });

  it('is not lost when a guard refuses the request', async () => {
    let open = false;
    const guard = {
      async canActivate(host) {
        await ActionContext.of(host);
        if (!open) throw new ForbiddenException();
        return true;
      },
    };
    @UseGuards(guard)
    class Guarded extends ActionSupport {}
    const { fields, post } = await shop({ class: Guarded, results: { success: 'ok' } }, { store: store() });
    const form = await fields();
    expect((await post(form)).status).toBe(403);
    open = true;
    expect((await post(form)).body).toBe('ok');
  });
});

describe("strict's sameSite", () => {
  it.each([
    [{ 'sec-fetch-site': 'cross-site', 'sec-fetch-mode': 'navigate' }, 403],
    [{ origin: 'http://other.example' }, 403],
    [{ origin: 'http://localhost.other.example' }, 403],
    [{ 'sec-fetch-site': 'same-site', origin: 'http://www.localhost' }, 200],
    [{ origin: 'http://localhost:8080' }, 200],
    [{ origin: 'https://shop.example', 'x-forwarded-host': 'shop.example' }, 200],
    [{ origin: 'null' }, 200],
  ])('answers a post with a good token and %j with %i', async (headers, status) => {
    const { fields, post } = await shop({ interceptors: ['params'] });
    expect((await post(await fields(), headers)).status).toBe(status);
  });
});

describe("strict's statuses", () => {
  it.each([
    [{}, 422],
    [TURBO, 422],
    [HTMX, 200],
  ])('for %j, refused input and a bad token are %i', async (headers, status) => {
    const { fields, post } = await shop();
    expect([(await post(await fields(), headers)).status, (await post({}, headers)).status]).toEqual([
      status,
      status,
    ]);
  });

  it('give way to the option statuses and to the action', async () => {
    const configured = await shop({}, { statuses: { input: 400 } });
    expect((await configured.post(await configured.fields())).status).toBe(400);
    const plain = await shop({ strict: { statuses: false } });
    expect((await plain.post(await plain.fields())).status).toBe(200);
  });

  it('leave an empty form that is shown as input at 200', async () => {
    class Blank {
      execute() {
        return 'input';
      }
    }
    const { client } = await shop({ class: Blank, results: { input: 'ok' } });
    expect((await client.get('/submit')).status).toBe(200);
  });

  it.each([
    ['/next', {}, 302, undefined],
    ['/next', TURBO, 303, undefined],
    ['/next', HTMX, 303, undefined],
    ['https://pay.example/', HTMX, 200, 'https://pay.example/'],
  ])('redirect to %s for %j with %i', async (location, headers, status, byHeader) => {
    const { fields, post } = await shop({ results: { success: redirect(location) } });
    const page = await post({ ...(await fields()), title: 'x' }, headers);
    expect([page.status, page.headers['hx-redirect']]).toEqual([status, byHeader]);
  });

  it('give Turbo a status that it shows for an error, and warn of a page that it would drop', async () => {
    class Outcome {
      @Bindable() name: string = '';
      execute() {
        return this.name;
      }
    }
    const { fields, post, logs } = await shop({ class: Outcome, results: { 'success, error': 'ok' } });
    expect((await post({ ...(await fields()), name: 'error' }, TURBO)).status).toBe(422);
    expect((await post({ ...(await fields()), name: 'success' }, TURBO)).status).toBe(200);
    expect(logs.at(-1)).toContain('which Turbo will not show');
  });
});
