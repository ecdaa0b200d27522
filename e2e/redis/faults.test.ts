import { ActionSupport, SUCCESS, type ActionContext } from 'nestjs-actions';
import { redisStore } from 'nestjs-actions/redis';
import { createClient } from 'redis';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { gate, serve } from '../support/app.js';
import { describeWithRedis, freePort, startRedis } from '../support/redis.js';

async function site(store, work: (context: ActionContext) => unknown = () => undefined) {
  const state = { runs: 0 };
  class Order extends ActionSupport {
    override async execute(context: ActionContext) {
      state.runs++;
      await work(context);
      return SUCCESS;
    }
  }
  const served = await serve(
    [
      { name: 'about', interceptors: ['store', 'defaultStack'] },
      { name: 'me', results: { success: 'me' } },
      { name: 'form', results: { success: 'form' } },
      {
        name: 'submit',
        class: Order,
        token: true,
        results: { 'invalid.token': 'input' },
        exceptionMappings: [{ exception: Error, result: 'success' }],
      },
    ],
    { store, templates: { me: "<%= s.value('#session.user') %>" } },
  );
  const recovered = () =>
    vi.waitFor(
      async () => expect((await (await served.client.get('/form')).form().submit()).body).toBe('ok'),
      15_000,
    );
  return { ...served, state, recovered };
}

async function ownedRedis(port?: number) {
  const redis = await startRedis(port);
  onTestFinished(redis.stop);
  return redis;
}

async function usersClient(url: string) {
  const client = createClient({ url, socket: { reconnectStrategy: () => 50 } }).on('error', () => undefined);
  onTestFinished(() => void (client.isOpen && client.destroy()));
  return client.connect();
}

describeWithRedis('Redis faults', () => {
  describe.each([
    ['a URL', async (url: string) => redisStore({ url })],
    ["the user's client", async (url: string) => redisStore({ client: await usersClient(url) })],
  ])('through %s', (_, connect) => {
    it.each(['is down', 'hangs'])(
      'while it %s, state gives 503 and other pages work; then service resumes',
      async (fault) => {
        const redis = await ownedRedis();
        const { client, state, recovered } = await site(await connect(redis.url));
        const form = (await client.get('/form')).form();
        if (fault === 'hangs') redis.signal('SIGSTOP');
        else await redis.stop();

        expect((await form.submit()).json()).toMatchObject({ statusCode: 503, code: 'E_STORE_UNAVAILABLE' });
        const statuses = await Promise.all(
          ['/about', '/me', '/form'].map(async (url) => (await client.get(url)).status),
        );
        expect([statuses, state.runs]).toEqual([[200, 503, 503], 0]);

        if (fault === 'hangs') redis.signal('SIGCONT');
        else await ownedRedis(redis.port);
        await recovered();
      },
    );
  });

  it('the default wait for a hung Redis is under 2 s, even for a read and then a take', async () => {
    const redis = await ownedRedis();
    const store = redisStore({ url: redis.url });
    await store.open!();
    onTestFinished(() => store.close!());
    redis.signal('SIGSTOP');
    await expect(store.readSession('id', 1000)).rejects.toThrow('Redis did not answer within 800 ms');
  });

  it('a write that is lost is a 503, and not a redirect to success', async () => {
    const redis = await ownedRedis();
    const { client } = await site(
      redisStore({ url: redis.url }),
      ({ session }) => (session.set('a', 1), redis.stop()),
    );
    expect((await (await client.get('/form')).form().submit()).status).toBe(503);
  });

  it('the application starts before Redis does', async () => {
    const port = await freePort();
    const { client, recovered } = await site(redisStore({ url: `redis://127.0.0.1:${port}` }));
    expect([(await client.get('/about')).status, (await client.get('/form')).status]).toEqual([200, 503]);
    await ownedRedis(port);
    await recovered();
  });

  it.each([false, true])(
    'app.close() finishes a request in flight, then closes our connection (client gone: %s)',
    async (gone) => {
      const redis = await ownedRedis();
      const observer = await usersClient(redis.url);
      const [started, finish] = [gate(), gate()];
      const { app, client, listen } = await site(redisStore({ url: redis.url }), async ({ session }) => {
        started.open();
        await finish.opened;
        session.set('late', 'written');
      });
      const { fields } = (await client.get('/form')).form();
      const id = client.cookies.get('actions.sid');
      const abandon = new AbortController();
      const options = {
        method: 'POST',
        body: new URLSearchParams(fields as never),
        headers: { cookie: `actions.sid=${id}` },
        signal: abandon.signal,
      };
      const reply = fetch(`${await listen()}/submit`, options).then(
        (response) => response.text(),
        () => 'gone',
      );
      await started.opened;
      if (gone) abandon.abort();
      const closed = app.close();
      setTimeout(finish.open, 100);
      await closed;
      expect([await reply, await observer.hGet(`actions:v1:{${id}}:session`, 'v:late')]).toEqual([
        gone ? 'gone' : 'ok',
        '["written"]',
      ]);
      await vi.waitFor(async () => expect(await observer.clientList()).toHaveLength(1));
    },
  );

  it("app.close() leaves the user's client open", async () => {
    const client = await usersClient((await ownedRedis()).url);
    await (await site(redisStore({ client }))).app.close();
    expect(await client.ping()).toBe('PONG');
  });
});

it('redisStore() needs a URL or a client', () => {
  expect(() => redisStore({ url: undefined } as never)).toThrow("Pass { url: 'redis://…' }");
});
