import { setTimeout as sleep } from 'node:timers/promises';
import fastifyCookie from '@fastify/cookie';
import fastifySession from '@fastify/session';
import { Controller, Get, Session as HostSession } from '@nestjs/common';
import {
  ActionSupport,
  Bindable,
  SUCCESS,
  memoryStore,
  redirectAction,
  type ActionContext,
  type Session,
} from 'nestjs-actions';
import { describe, expect, it } from 'vitest';
import { gate, serve, type Site } from './support/app.js';
import { describeEachStore } from './support/redis.js';

class Draft {
  @Bindable() title: string = '';
  @Bindable() due?: Date;
  describe() {
    return `${this.title} ${this.due?.getUTCFullYear()}`;
  }
}

class Wizard extends ActionSupport {
  draft!: Draft;
  getModel() {
    return this.draft;
  }
  setModel(draft: Draft) {
    this.draft = draft;
  }
}

class Saver extends ActionSupport {
  override execute() {
    this.addActionMessage('Saved');
    this.addFieldError('__proto__', 'odd name');
    return SUCCESS;
  }
}

/** `within` runs a function as an action, with the client's session. */
async function site(options: Site) {
  const jobs: ((session: Session) => unknown)[] = [];
  const outcomes: unknown[] = [];
  class Runner {
    async execute({ session, parameters }: ActionContext) {
      const index = Number(parameters.get('job'));
      outcomes[index] = await jobs[index]!(session);
      return SUCCESS;
    }
  }
  const scoped = { 'scopedModelDriven.scope': 'session', 'scopedModelDriven.className': Draft };
  const served = await serve(
    [
      { name: 'run', class: Runner },
      { name: 'form', results: { success: 'form' } },
      { name: 'submit', token: true, results: { 'invalid.token': 'input' } },
      {
        name: 'wizard',
        class: Wizard,
        interceptors: [{ name: 'defaultStack', params: scoped }],
        results: { success: 'draft' },
      },
      {
        name: 'save',
        class: Saver,
        interceptors: ['defaultStack', 'store'],
        results: { success: redirectAction('show') },
      },
      { name: 'show', interceptors: ['defaultStack', 'store'], results: { success: 'messages' } },
    ],
    {
      templates: {
        draft: '<%= it.describe() %>',
        messages: '<%= it.actionMessages.join() %><%= Object.keys(it.fieldErrors) %>',
      },
      ...options,
    },
  );
  const within = async <T>(job: (session: Session) => T, client = served.client) => {
    const index = jobs.push(job) - 1;
    await client.get(`/run?job=${index}`);
    return outcomes[index] as Awaited<T>;
  };
  const twin = (id = served.client.cookies.get('actions.sid')!) => {
    const client = served.tester.client();
    client.cookies.set('actions.sid', id);
    return client;
  };
  return { ...served, within, twin };
}

describeEachStore('sessions', (store) => {
  it('start at the first write, with a careful cookie', async () => {
    const { client, tester, within } = await site({ store: store() });
    await within((session) => session.get('a'));
    expect(client.cookies.size).toBe(0);
    const cookie = async (headers) => (await tester.client(headers).get('/form')).headers['set-cookie'];
    expect(await cookie({})).toMatch(/^actions\.sid=[\w-]{32}; Path=\/; HttpOnly; SameSite=Lax$/);
    for (const headers of [
      { 'x-forwarded-proto': 'https, http' },
      { forwarded: 'for=192.0.2.1;proto=https' },
    ])
      expect(await cookie(headers)).toMatch(/; Secure$/);
  });

  it('give values back as they were, changed in place too', async () => {
    const { within } = await site({ store: store() });
    const draft = Object.assign(new Draft(), { title: 't' });
    const value = {
      when: new Date(5),
      map: new Map([[1, new Set([2n])]]),
      none: undefined,
      nan: NaN,
      bytes: Buffer.from('a'),
      half: '\ud800',
      draft,
      list: [1],
    };
    await within((session) => session.set('value', value));
    await within((session) => session.get<typeof value>('value')!.list.push(2));
    expect(await within((session) => session.get('value'))).toStrictEqual({ ...value, list: [1, 2] });
    expect(value.list).toEqual([1]);
  });

  it('refuse what cannot be stored, by name', async () => {
    const { within, logs } = await site({ store: store() });
    await within((session) => session.set('user', { greet: () => 1 }));
    expect(logs.join()).toContain('The session cannot store "user".greet');
  });

  it('keep a scoped model over several requests', async () => {
    const { client } = await site({ store: store() });
    await client.post('/wizard', { title: 'Plan' });
    await client.post('/wizard', { due: '2030-01-02' });
    expect((await client.get('/wizard')).body).toBe('Plan 2030');
  });

  it('keep both of two overlapping writes, and a spent token spent', async () => {
    const { client, within } = await site({ store: store() });
    await within((session) => session.set('list', [1]));
    const form = (await client.get('/form')).form();
    const [started, finish] = [gate(), gate()];
    const slow = within(async (session) => {
      session.get('list');
      started.open();
      await finish.opened;
      session.set('slow', 1);
    });
    await started.opened;
    await within((session) => session.set('list', [2]));
    expect((await form.submit()).body).toBe('ok');
    finish.open();
    await slow;
    expect(await within((session) => [session.get('slow'), session.get('list')])).toEqual([1, [2]]);
    expect((await form.submit()).body).toContain('already sent');
  });

  it('never adopt an id that a client made up', async () => {
    const { within, twin } = await site({ store: store() });
    const client = twin('a'.repeat(32));
    await within((session) => session.set('a', 1), client);
    expect(client.cookies.get('actions.sid')).not.toBe('a'.repeat(32));
    expect(await within((session) => session.keys(), twin('a'.repeat(32)))).toEqual([]);
  });

  it('move to a new id at regenerate, without their tokens', async () => {
    const { client, within, twin } = await site({ store: store() });
    await within((session) => session.set('cart', 1));
    const { fields } = (await client.get('/form')).form();
    const before = twin();
    await within((session) => (session.regenerate(), session.set('user', 'ann')));
    expect(await within((session) => session.keys().sort())).toEqual(['cart', 'user']);
    expect(await within((session) => session.keys(), before)).toEqual([]);
    for (const sender of [client, before])
      expect((await sender.post('/submit', fields)).body).toContain('already sent');
  });

  it('end at invalidate, and a slow write does not bring them back', async () => {
    const { client, within, twin } = await site({ store: store() });
    await within((session) => session.set('user', 'ann'));
    const [other, started, finish] = [twin(), gate(), gate()];
    const slow = within(
      async (session) => (started.open(), await finish.opened, session.set('late', 1)),
      other,
    );
    await started.opened;
    await within((session) => session.invalidate());
    finish.open();
    await slow;
    expect([client.cookies.size, await within((session) => session.keys(), other)]).toEqual([0, []]);
  });

  it('expire when idle, with their tokens', async () => {
    const { client, within } = await site({ store: store(), session: { idleMs: 40 } });
    await within((session) => session.set('a', 1));
    const form = (await client.get('/form')).form();
    await sleep(90);
    expect(await within((session) => session.has('a'))).toBe(false);
    expect((await form.submit()).body).toContain('already sent');
  });

  it('carry messages over a redirect once, past a background poll', async () => {
    const { client, within } = await site({ store: store() });
    await client.post('/save', {}, { followRedirects: false });
    await within((session) => session.set('polled', true));
    expect([(await client.get('/show')).body, (await client.get('/show')).body]).toEqual([
      'Saved__proto__',
      '',
    ]);
  });
});

it('the memory store is bounded, and eviction never revives a token', async () => {
  const { client, tester } = await site({ store: memoryStore({ maxSessions: 3 }) });
  const [spent, live] = [(await client.get('/form')).form(), (await client.get('/form')).form()];
  await spent.submit();
  for (let count = 0; count < 3; count++) await tester.client().get('/form');
  for (const form of [spent, live]) expect((await form.submit()).body).toContain('already sent');
});

describe('with @fastify/session', () => {
  @Controller()
  class Account {
    @Get('host/login')
    login(@HostSession() session) {
      session.user = 'ann';
    }
    @Get('host/me')
    me(@HostSession() session) {
      return { user: session.user, cart: session.cart };
    }
  }
  const configure = async (app) => {
    await app.register(fastifyCookie);
    await app.register(fastifySession, {
      secret: 'a secret of at least thirty-two characters',
      cookie: { secure: false },
      saveUninitialized: false,
    });
  };
  const shared = () => site({ host: { controllers: [Account], configure } });

  it("actions share the host's session", async () => {
    const { client, within } = await shared();
    await client.get('/host/login');
    expect(await within((session) => (session.set('cart', [1]), session.get('user')))).toBe('ann');
    const before = client.cookies.get('sessionId');
    await within((session) => session.regenerate());
    expect((await client.get('/host/me')).json()).toEqual({ user: 'ann', cart: [1] });
    expect([...client.cookies.keys(), client.cookies.get('sessionId') === before]).toEqual([
      'sessionId',
      false,
    ]);
    await within((session) => session.invalidate());
    expect((await client.get('/host/me')).json()).toEqual({});
  });

  it('a token is still taken once, and messages are carried', async () => {
    const { client } = await shared();
    const form = (await client.get('/form')).form();
    const pages = await Promise.all(Array.from({ length: 20 }, () => form.submit()));
    expect(pages.filter(({ body }) => body === 'ok')).toHaveLength(1);
    expect((await client.post('/save')).body).toBe('Saved__proto__');
  });
});
