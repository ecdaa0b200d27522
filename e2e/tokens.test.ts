import { setTimeout as sleep } from 'node:timers/promises';
import {
  ActionSupport,
  Bindable,
  SUCCESS,
  chain,
  redirectAction,
  stream,
  type ActionContext,
} from 'nestjs-actions';
import { expect, it } from 'vitest';
import { gate, serve, type Site } from './support/app.js';
import { describeEachStore } from './support/redis.js';

describeEachStore('tokens', (store) => {
  async function shop(
    action,
    { work = () => sleep(20), ...site }: Site & { work?: (context: ActionContext) => unknown } = {},
  ) {
    const state = { runs: 0 };
    class Order extends ActionSupport {
      @Bindable() item: string = '';
      serial = 0;
      override async execute(context: ActionContext) {
        this.serial = ++state.runs;
        await work(context);
        return SUCCESS;
      }
    }
    const served = await serve(
      [
        { name: 'form', results: { success: 'form' } },
        { name: 'submit', class: Order, ...action, results: { success: 'done', ...action.results } },
        { name: 'second', class: Order, token: true, results: { success: 'done' } },
      ],
      {
        store: store(),
        templates: { done: 'order <%= it.serial %> <%= it.item %>', refused: 'refused' },
        package: { globalResults: { 'invalid.token': 'refused' } },
        ...site,
      },
    );
    const fields = async (client = served.client) => (await client.get('/form')).form().fields;
    const submit = (form, client = served.client) => client.post('/submit', form, { followRedirects: false });
    return { ...served, state, fields, submit };
  }

  it.each([
    [{ token: true }],
    [{ interceptors: ['token', 'defaultStack'] }],
    [{ token: true, interceptors: ['token', 'defaultStack', 'token'] }],
    [{ token: true, interceptors: ['basicStack'] }],
  ])('under %j, 50 concurrent posts of one token run the action once', async (action) => {
    const { state, fields, submit } = await shop(action);
    const form = await fields();
    expect(form).toEqual({ 'struts.token.name': 'token', token: expect.stringMatching(/^[\w-]{24}$/) });
    const pages = await Promise.all(Array.from({ length: 50 }, () => submit(form)));
    expect([state.runs, pages.filter(({ body }) => body === 'refused').length]).toEqual([1, 49]);
  });

  it('two tabs each succeed once', async () => {
    const { fields, submit } = await shop({ token: true });
    const [first, second] = [await fields(), await fields()];
    const bodies: string[] = [];
    for (const form of [second, first, first, second]) bodies.push((await submit(form)).body);
    expect(bodies).toEqual(['order 1 ', 'order 2 ', 'refused', 'refused']);
  });

  it('a token is of one session, and the log says when the cookie was missing', async () => {
    const { tester, logs, fields, submit, state } = await shop({ token: true });
    const form = await fields();
    const stranger = tester.client();
    expect((await submit(form, stranger)).body).toBe('refused');
    expect(logs.at(-1)).toContain('the session cookie is missing');
    await fields(stranger);
    await submit(form, stranger);
    expect(state.runs).toBe(0);
    expect((await submit(form)).body).toBe('order 1 ');
  });

  it('a token expires, and the oldest gives way past the limit', async () => {
    const brief = await shop({ token: true }, { tokens: { lifetimeMs: 30 } });
    const old = await brief.fields();
    await sleep(60);
    expect((await brief.submit(old)).body).toBe('refused');
    const { fields, submit } = await shop({ token: true }, { limits: { tokensPerSession: 2 } });
    const forms = [await fields(), await fields(), await fields()];
    expect(
      (await Promise.all(forms.map((form) => submit(form)))).map(({ body }) => body === 'refused'),
    ).toEqual([true, false, false]);
  });

  it('one token covers a chain of guarded actions', async () => {
    const { fields, submit } = await shop({ token: true, results: { success: chain('second') } });
    expect((await submit(await fields())).body).toBe('order 2 ');
  });

  it('under replay, duplicates wait and get the same reply', async () => {
    const { state, fields, submit } = await shop({
      token: 'replay',
      results: { success: redirectAction('form', { params: { n: '${serial}' } }) },
    });
    const [form, other] = [await fields(), await fields()];
    const pages = await Promise.all(Array.from({ length: 20 }, () => submit(form)));
    await submit(other);
    pages.push(await submit(form));
    expect([
      state.runs,
      new Set(pages.map(({ status, headers }) => `${status} ${headers.location}`)),
    ]).toEqual([2, new Set(['302 /form?n=1'])]);
  });

  it('under replay, an error is replayed and the action is not tried again', async () => {
    const { state, fields, submit } = await shop(
      { token: 'replay' },
      { work: () => Promise.reject(new Error('no')) },
    );
    const form = await fields();
    const [first, second] = [await submit(form), await submit(form)];
    expect([state.runs, first.status, second.status, second.body]).toEqual([1, 500, 500, first.body]);
  });

  it('under replay, a doubled login gets the new cookie too', async () => {
    const work = ({ session }: ActionContext) => session.regenerate();
    const { tester, client, fields, submit, state } = await shop({ token: 'replay' }, { work });
    const form = await fields();
    const twin = tester.client();
    twin.cookies.set('actions.sid', client.cookies.get('actions.sid')!);
    await submit(form);
    expect([(await submit(form, twin)).body, state.runs]).toEqual(['order 1 ', 1]);
    expect(twin.cookies).toEqual(client.cookies);
  });

  it('under replay, a stream is not sent twice', async () => {
    const work = ({ stack }: ActionContext) =>
      stack.set(
        'file',
        (async function* () {
          yield 'content';
        })(),
      );
    const { fields, submit, state } = await shop(
      { token: 'replay', results: { success: stream({ inputName: '#file' }) } },
      { work },
    );
    const form = await fields();
    expect([(await submit(form)).body, (await submit(form)).body, state.runs]).toEqual([
      'content',
      'refused',
      1,
    ]);
  });

  it('under replay, a duplicate times out clearly while the first is still running', async () => {
    const [started, finish] = [gate(), gate()];
    const { fields, submit, state } = await shop(
      { token: 'replay' },
      { tokens: { replayWaitMs: 50 }, work: () => (started.open(), finish.opened) },
    );
    const form = await fields();
    const first = submit(form);
    await started.opened;
    expect((await submit(form)).json()).toMatchObject({ statusCode: 504, code: 'E_REPLAY_TIMEOUT' });
    finish.open();
    expect([(await first).body, state.runs]).toEqual(['order 1 ', 1]);
  });

  it.each([false, true])(
    'under replay, the duplicate gets the reply that the first client did not wait for (global interceptor: %s)',
    async (global) => {
      const [started, finish] = [gate(), gate()];
      const configure = (app) =>
        global && app.useGlobalInterceptors({ intercept: (_, next) => next.handle() });
      const { client, fields, submit, listen, state } = await shop(
        { token: 'replay' },
        { host: { configure }, work: () => (started.open(), finish.opened) },
      );
      const form = await fields();
      const abandon = new AbortController();
      const headers = { cookie: `actions.sid=${client.cookies.get('actions.sid')}` };
      const first = fetch(`${await listen()}/submit`, {
        method: 'POST',
        body: new URLSearchParams(form as never),
        headers,
        signal: abandon.signal,
      }).catch(() => 'gone');
      await started.opened;
      abandon.abort();
      await first;
      const second = submit(form);
      await sleep(30);
      finish.open();
      expect([(await second).body, state.runs]).toEqual(['order 1 ', 1]);
    },
  );
});
