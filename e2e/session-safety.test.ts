import { setTimeout as sleep } from 'node:timers/promises';
import { Readable } from 'node:stream';
import { createGzip, gunzipSync } from 'node:zlib';
import fastifyCookie from '@fastify/cookie';
import fastifySession from '@fastify/session';
import { Catch, UnauthorizedException, UseFilters, UseGuards } from '@nestjs/common';
import { ActionContext, ActionSupport, SUCCESS, redirect } from 'nestjs-actions';
import { concatMap } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { gate, serve, serveOne, type Site } from './support/app.js';
import { describeEachStore } from './support/redis.js';

/** `/submit` and `/run` do the work as an action, and `/who` shows the session and the messages. */
async function site(work: (context: ActionContext, action: ActionSupport) => unknown, options: Site = {}) {
  class Work extends ActionSupport {
    override async execute(context: ActionContext) {
      await work(context, this);
      return SUCCESS;
    }
    login({ session }: ActionContext) {
      session.set('user', 'ann');
      return SUCCESS;
    }
  }
  const interceptors = ['defaultStack', 'store'];
  return serve(
    [
      { name: 'login', class: Work, method: 'login' },
      { name: 'form', results: { success: 'form' } },
      { name: 'who', interceptors, results: { success: 'who' } },
      { name: 'run', class: Work },
      { name: 'return', class: Work, interceptors, results: { success: redirect('/who') } },
      { name: 'submit', class: Work, token: 'replay' },
    ],
    {
      templates: { who: "<%= it.session.get('user') ?? 'nobody' %> <%= it.actionMessages.join() %>" },
      ...options,
    },
  );
}

describeEachStore('a post from another site', (store) => {
  async function comeBack(
    work,
    signedIn: boolean,
    headers = { 'sec-fetch-site': 'cross-site', 'sec-fetch-mode': 'navigate' } as {},
  ) {
    const { client, tester, logs } = await site(work, { store: store() });
    if (signedIn) await client.get('/login');
    // The browser sends no cookie with it, but stores those of the reply.
    const foreign = tester.client(headers);
    await foreign.post('/return', {}, { followRedirects: false });
    for (const [name, value] of foreign.cookies) client.cookies.set(name, value);
    const pages = [(await client.get('/who')).body, (await client.get('/who')).body];
    expect([...client.cookies.keys()]).toEqual(['actions.sid']);
    return { pages, logs };
  }
  const thank = (_, action) => action.addActionMessage('Thanks');
  const write = ({ session }) => session.set('user', 'eve');

  it('leaves its message in the session that the visitor has', async () => {
    expect((await comeBack(thank, true)).pages).toEqual(['ann Thanks', 'ann ']);
    expect((await comeBack(thank, true, { origin: 'http://pay.example' })).pages).toEqual([
      'ann Thanks',
      'ann ',
    ]);
  });

  it('starts a session for a visitor who has none', async () => {
    expect((await comeBack(write, false)).pages).toEqual(['eve ', 'eve ']);
  });

  it('cannot write to a signed-in session, and the log says so', async () => {
    const { pages, logs } = await comeBack(write, true);
    expect([pages[0], logs.at(-1)]).toEqual(['ann ', expect.stringContaining('so user was dropped')]);
  });

  it('replaces the session when it is a login', async () => {
    const login = (context) => (context.session.regenerate(), write(context));
    expect((await comeBack(login, true)).pages[0]).toBe('eve ');
  });
});

describe('a replay', () => {
  const hook = (onSend): Site => ({
    host: { configure: (app) => app.getHttpAdapter().getInstance().addHook('onSend', onSend) },
  });

  it('is the reply as it left, after the hooks', async () => {
    let serial = 0;
    const { client } = await site(
      () => {},
      hook(async (request, reply, body) => {
        if (request.method === 'GET') return body;
        reply.header('set-cookie', `auth=${++serial}`);
        return `${body}!`;
      }),
    );
    const form = (await client.get('/form')).form();
    const pages = [await form.submit(), await form.submit()];
    expect(pages.map(({ body, headers }) => `${body} ${headers['set-cookie']}`)).toEqual([
      'ok! auth=1',
      'ok! auth=1',
    ]);
  });

  it('is readable when a hook compressed the first reply as a stream', async () => {
    const { app, client } = await site(
      () => {},
      hook(async (request, reply, body) => {
        if (request.method === 'GET') return body;
        reply.header('content-encoding', 'gzip').removeHeader('content-length');
        return Readable.from([body]).pipe(createGzip());
      }),
    );
    const payload = (await client.get('/form')).form().fields;
    const post = () =>
      app.inject({ method: 'POST', url: '/submit', payload, cookies: Object.fromEntries(client.cookies) });
    expect(String(gunzipSync((await post()).rawPayload))).toBe('ok');
    const { body, headers } = await post();
    expect([body, headers['content-encoding']]).toEqual(['ok', undefined]);
  });

  it('is kept when the client has gone and a Nest interceptor takes its time', async () => {
    const started = gate();
    let runs = 0;
    const audit = { intercept: (_, next) => next.handle().pipe(concatMap((body) => sleep(50, body))) };
    const { client, listen } = await site(() => (runs++, started.open(), sleep(100)), {
      host: { configure: (app) => app.useGlobalInterceptors(audit) },
    });
    const form = (await client.get('/form')).form();
    const abandon = new AbortController();
    const first = fetch(`${await listen()}/submit`, {
      method: 'POST',
      body: new URLSearchParams(form.fields as never),
      headers: { cookie: `actions.sid=${client.cookies.get('actions.sid')}` },
      signal: abandon.signal,
    }).catch(() => {});
    await started.opened;
    abandon.abort();
    await first;
    expect([(await form.submit()).body, runs]).toEqual(['ok', 1]);
  });

  it('of a login under @fastify/session signs in, during the first request or after it', async () => {
    const configure = async (app) => {
      await app.register(fastifyCookie);
      await app.register(fastifySession, { secret: 'x'.repeat(32), cookie: { secure: false } });
    };
    const login = async ({ session }) => (await sleep(30), session.regenerate(), session.set('user', 'ann'));
    const { client, tester } = await site(login, { host: { configure } });
    const { fields } = (await client.get('/form')).form();
    const twins = [tester.client(), tester.client(), tester.client()];
    for (const twin of twins) twin.cookies.set('sessionId', client.cookies.get('sessionId')!);
    await Promise.all(twins.slice(1).map((twin) => twin.post('/submit', fields)));
    await twins[0]!.post('/submit', fields);
    for (const twin of twins) expect((await twin.get('/who')).body).toBe('ann ');
  });
});

describe('caches', () => {
  it('may share a page that used no session, and no other', async () => {
    const { client } = await site(() => {});
    const headersOf = async (url: string) => {
      const { headers } = await client.get(url);
      return [headers['cache-control'], /Cookie/.test(String(headers.vary))];
    };
    expect([
      await headersOf('/who'),
      await headersOf('/login'),
      await headersOf('/who'),
      await headersOf('/run'),
    ]).toEqual([
      [undefined, true],
      ['private', false],
      ['private', true],
      [undefined, false],
    ]);
  });

  it("keep the application's header, except with a session's cookie", async () => {
    const { client } = await site(({ session, http }) => {
      session.set('seen', session.has('seen'));
      http.reply.header('cache-control', 'public, max-age=60, s-maxage=600');
    });
    expect((await client.get('/run')).headers['cache-control']).toBe('private, max-age=60');
    expect((await client.get('/run')).headers['cache-control']).toBe('public, max-age=60, s-maxage=600');
  });

  it('learn that a translated page depends on the language', async () => {
    const { client } = await serveOne(
      {},
      {
        templates: { ok: "<%= s.text('hi') %>" },
        bundles: { 'messages.properties': 'hi=Hello', 'messages_de.properties': 'hi=Hallo' },
      },
    );
    expect((await client.get('/it')).headers.vary).toContain('Accept-Language');
    await client.get('/it?request_locale=de');
    const { body, headers } = await client.get('/it');
    expect([body, headers['cache-control']]).toEqual(['Hallo', 'private']);
  });
});

describeEachStore('the session in a guard or a filter', (store) => {
  const refusing = {
    async canActivate(host) {
      const { session } = await ActionContext.of(host);
      session.set('tries', (session.get<number>('tries') ?? 0) + 1);
      throw new UnauthorizedException(`try ${session.get('tries')}`);
    },
  };
  @UseGuards(refusing)
  class Guarded extends ActionSupport {}

  it.each([
    [Error, 401],
    [UnauthorizedException, 200],
  ])('is saved when the guard refuses, with a mapping for %o', async (exception, status) => {
    const { client } = await serveOne(
      { class: Guarded, results: { login: 'login' }, exceptionMappings: [{ exception, result: 'login' }] },
      { store: store(), templates: { login: '<%= it.exception.message %>' } },
    );
    await client.get('/it');
    expect(await client.get('/it')).toMatchObject({ status, body: expect.stringContaining('try 2') });
  });

  it('is saved with the reply of a filter', async () => {
    @Catch(RangeError)
    class Counting {
      async catch(_error, host) {
        const { session, http } = await ActionContext.of(host);
        session.set('count', (session.get<number>('count') ?? 0) + 1);
        http.reply.code(418).send(`${session.get('count')}`);
      }
    }
    @UseFilters(Counting)
    class Failing {
      execute(): string {
        throw new RangeError();
      }
    }
    const { client } = await serveOne({ class: Failing }, { store: store() });
    await client.get('/it');
    expect(await client.get('/it')).toMatchObject({ status: 418, body: '2' });
  });
});
