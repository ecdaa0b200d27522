import { AsyncLocalStorage } from 'node:async_hooks';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { Catch, type ExecutionContext } from '@nestjs/common';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyInstance } from 'fastify';
import { ActionContext, Bindable, SUCCESS, redirect } from 'nestjs-actions';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { serve, serveOne, type Site } from './support/app.js';

interface Way {
  name?: string;
  guarded?: boolean;
  site?: Site;
}

const WAYS: [string, Way][] = [
  ['a fixed route', {}],
  ['a guarded route', { guarded: true }],
  ['a pattern', { name: 'i*' }],
  ['dynamic method invocation', { site: { dynamicMethodInvocation: true } }],
];

const get = (path: string, connection = 'keep-alive') =>
  `GET ${path} HTTP/1.1\r\nHost: test\r\nConnection: ${connection}\r\n\r\n`;
const socketTo = (url: string) => connect(Number(new URL(url).port), '127.0.0.1');

describe.each(WAYS)('a reply through %s', (_, { name = 'it', guarded, site }) => {
  function start(
    work: (id: string, context: ActionContext) => unknown,
    configure?: (fastify: FastifyInstance, app: NestFastifyApplication) => unknown,
    more?: Site,
  ) {
    class Echo {
      @Bindable() id: string = '';
      execute(context: ActionContext) {
        return work(this.id, context) === 'away' ? 'away' : SUCCESS;
      }
    }
    return serve([{ name, class: Echo, results: { success: 'echo', away: redirect('/away') } }], {
      ...site,
      ...more,
      templates: { echo: '[<%= it.id %>]' },
      host: {
        configure(app) {
          if (guarded) app.useGlobalGuards({ canActivate: () => true });
          return configure?.(app.getHttpAdapter().getInstance(), app);
        },
      },
    });
  }

  it('keeps its place among the requests that came with its own', async () => {
    const events: string[] = [];
    const { listen } = await start(
      (id) => events.push(`run ${id}`),
      (fastify) =>
        fastify.addHook('onSend', (_request, _reply, body, done) => (events.push(`send ${body}`), done())),
    );
    const socket = socketTo(await listen());
    socket.write(get('/it?id=1') + get('/it?id=2') + get('/it?id=3', 'close'));
    expect((await text(socket)).match(/\[\d]/g)).toEqual(['[1]', '[2]', '[3]']);
    expect(events.filter((event) => event.startsWith('run'))).toEqual(['run 1', 'run 2', 'run 3']);
    expect(events.filter((event) => event.startsWith('send'))).toEqual(['send [1]', 'send [2]', 'send [3]']);
  });

  it('reaches a client that has closed its own half of the connection', async () => {
    const { listen } = await start(() => {});
    expect(await text(socketTo(await listen()).end(get('/it?id=1')))).toMatch(/^HTTP\/1.1 200 .*\[1]$/s);
  });

  it("is sent in its own request's async context, and outside the action's", async () => {
    const storage = new AsyncLocalStorage<string>();
    const seen: unknown[] = [];
    const { client } = await start(
      () => ActionContext.current(),
      (fastify) =>
        fastify
          .addHook('onRequest', (request, _reply, done) => storage.run(request.url, done))
          .addHook('onSend', (_request, _reply, body, done) => {
            seen.push([storage.getStore(), body]);
            expect(() => ActionContext.current()).toThrow('found no context');
            done();
          }),
      { ambientContext: true },
    );
    const pages = await Promise.all([client.get('/it?id=1'), client.get('/it?id=2')]);
    expect(pages.map(({ status }) => status)).toEqual([200, 200]);
    expect(seen).toEqual([
      ['/it?id=1', '[1]'],
      ['/it?id=2', '[2]'],
    ]);
  });

  it('is sent once, past a slow hook and a plugin that awaits the handler', async () => {
    const sent: unknown[] = [];
    let handled = 0;
    const { client } = await start(
      (id) => id,
      (fastify, app) => {
        fastify.addHook('onSend', async (_request, _reply, body) => (sent.push(body), sleep(5, body)));
        // Nest adds its routes right after this, so the wrapper goes around the library's own handler.
        const adapter = app.getHttpAdapter();
        const all = adapter.all.bind(adapter) as (...args: unknown[]) => unknown;
        vi.spyOn(adapter, 'all').mockImplementationOnce((...args) => {
          fastify.addHook('onRoute', (route) => {
            const { handler } = route;
            route.handler = async function (request, reply) {
              await handler.call(this, request, reply);
              handled++;
            };
          });
          return all(...args);
        });
      },
    );
    expect((await client.get('/it?id=1')).body).toBe('[1]');
    expect((await client.request('/it?id=away', { followRedirects: false })).status).toBe(302);
    expect(sent).toEqual(['[1]', undefined]);
    await vi.waitFor(() => expect(handled).toBe(2));
  });

  it('is a 500 when it cannot be written, and the server goes on', async () => {
    const { listen } = await start((id, { http }) => http.reply.header('x-id', id));
    const url = await listen();
    expect((await fetch(`${url}/it?id=a%0Ab`)).status).toBe(500);
    expect(await (await fetch(`${url}/it?id=1`)).text()).toBe('[1]');
  });

  it('is a 500 when a filter fails too', async () => {
    @Catch(RangeError)
    class Broken {
      catch() {
        throw new Error('The filter is broken.');
      }
    }
    const { client } = await start(
      (id) => id.repeat(-1),
      (_fastify, app) => app.useGlobalFilters(new Broken()),
    );
    expect((await client.get('/it')).status).toBe(500);
  });

  it('closes its connection when shutdown began while it waited', async () => {
    let closed: Promise<void> | undefined;
    const { listen } = await start(
      () => {},
      (fastify, app) => fastify.addHook('preHandler', () => ((closed = app.close()), sleep(5))),
    );
    const socket = socketTo(await listen());
    socket.write(get('/it?id=1'));
    expect(await text(socket)).toMatch(/connection: close.*\[1]$/is);
    await closed;
  });

  it('is not held up by fake timers', async () => {
    const { listen } = await start(() => {});
    const socket = socketTo(await listen());
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    socket.write(get('/it?id=1', 'close'));
    expect(await text(socket)).toMatch(/\[1]$/);
  });
});

it('requests that arrive together see what the earlier ones wrote to the session', async () => {
  class Count {
    execute({ session }: ActionContext) {
      session.set('count', (session.get<number>('count') ?? 0) + 1);
      return SUCCESS;
    }
  }
  const { client } = await serveOne(
    { class: Count },
    { templates: { ok: "<%= it.session.get('count') %>" } },
  );
  await client.get('/it');
  const pages = await Promise.all(Array.from({ length: 5 }, () => client.get('/it')));
  expect(pages.map(({ body }) => body).sort()).toEqual(['2', '3', '4', '5', '6']);
});

it('a stream from a result type does not wait, so its early error is heard', async () => {
  class Failing {
    execute() {
      const stream = new Readable({ read() {} });
      setImmediate(() => stream.destroy(new Error('The disk is gone.')));
      return stream;
    }
  }
  const { client } = await serveOne(
    { results: { success: { type: 'failing' } } },
    { package: { resultTypes: { failing: Failing } } },
  );
  expect((await client.get('/it')).status).toBe(500);
});

it('a Nest interceptor gets the same context after the reply has gone', async () => {
  let host!: ExecutionContext;
  class Note {
    execute({ request }: ActionContext) {
      request.set('note', 'kept');
      return SUCCESS;
    }
  }
  const keepsHost = { intercept: (given, next) => ((host = given), next.handle()) };
  const { listen } = await serveOne(
    { class: Note },
    { host: { configure: (app) => app.useGlobalInterceptors(keepsHost) } },
  );
  await (await fetch(`${await listen()}/it`)).text();
  expect((await ActionContext.of(host)).request.get('note')).toBe('kept');
});
