import { readdirSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { ServiceUnavailableException } from '@nestjs/common';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { NONE, SUCCESS, httpHeader, memoryStore, view } from 'nestjs-actions';
import { EMPTY, catchError, of, retry, timeout } from 'rxjs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { folderWith, gate, serve, serveOne } from './support/app.js';
import { Money, placesThatCall } from './support/user-code.js';

const problemsIn = (logs: string[]) => logs.filter((line) => !line.startsWith('log:'));

/** What the user's code does, given a function that makes the client hang up, and what the log then says. */
const WAYS: [string, (hangUp: () => Promise<void>) => unknown, RegExp][] = [
  [
    'throws',
    () => {
      throw new Error('boom');
    },
    /boom/,
  ],
  ['rejects', () => sleep(2).then(() => Promise.reject(new Error('boom'))), /boom|promise/],
  ['is waiting when the client hangs up', (hangUp) => hangUp(), /closed the connection|promise|boom/],
];

it.each(WAYS)(
  'wherever user code %s: one reply, one log line with the cause, and nothing left over',
  { timeout: 120_000 },
  async (_, misbehave, cause) => {
    const strays: unknown[] = [];
    const note = (error: unknown) => void strays.push(error);
    process.on('unhandledRejection', note).on('uncaughtException', note);
    onTestFinished(() => void process.off('unhandledRejection', note).off('uncaughtException', note));

    let [client, gone, replies] = [new AbortController(), gate(), 0];
    const fail = () => misbehave(() => (client.abort(), gone.opened));
    const streams: Readable[] = [];
    const { places, helpers } = placesThatCall(fail, streams);
    const directory = folderWith();
    const { logs, listen } = await serve(
      Object.entries({ ...places, ...helpers }).map(([name, action]) => ({ name, ...action })),
      {
        uploads: { directory },
        converters: [[Money, { fromText: () => new Money(), toText: fail }]],
        expressions: { functions: { fail } },
        templates: {
          calling: '<%= it.load() %>',
          awaiting: '<%= await it.load() %>',
          tag: "<%= s.textfield({ name: 'lazy' }) %>",
        },
        package: {
          resultTypes: {
            failing: class {
              execute() {
                return fail();
              }
            },
            silent: class {
              execute() {}
            },
          },
        },
        host: {
          adapter: new FastifyAdapter({ forceCloseConnections: true }),
          configure: (app) =>
            app
              .getHttpAdapter()
              .getInstance()
              .addHook('onRequest', async (_request, { raw }) => void raw.on('close', gone.open))
              .addHook('onSend', async (_request, _reply, body) => (replies++, body)),
        },
      },
    );
    const url = await listen();

    const faults: Record<string, unknown> = {};
    for (const name of Object.keys(places)) {
      [client, gone, replies, logs.length] = [new AbortController(), gate(), 0, 0];
      const body = new FormData();
      for (const field of ['text', 'field']) body.set(field, 'a');
      body.set('file', new File(['content'], 'a.txt'));
      const options = {
        method: 'POST',
        body,
        signal: client.signal,
        redirect: 'manual',
        headers: { cookie: 'a=1' },
      } as const;
      await fetch(`${url}/${name}`, options)
        .then((response) => response.text())
        .catch(() => 'broken off');
      const state = () => ({
        replies,
        lines: problemsIn(logs),
        strays,
        files: readdirSync(directory),
        openStreams: streams.filter(({ destroyed }) => !destroyed).length,
      });
      const clean = {
        replies: 1,
        lines: [expect.stringMatching(cause)],
        strays: [],
        files: [],
        openStreams: 0,
      };
      await sleep(10);
      await vi
        .waitFor(() => expect(state()).toEqual(clean), { timeout: 2000, interval: 10 })
        .catch(() => (faults[name] = structuredClone(state())));
      strays.length = 0;
    }
    expect(faults).toEqual({});
  },
);

describe('an interceptor', () => {
  class Failing {
    async execute() {
      await sleep(30);
      throw new Error('deadlock');
    }
  }
  const under = async (intercept, more = {}) => {
    const { client, logs } = await serveOne({ interceptors: [{ intercept }], ...more });
    return { status: (await client.get('/it')).status, logs };
  };

  it.each([
    ['completes empty', () => EMPTY, {}, 'gave no result name'],
    ['forgets to return', (_, next) => void next.handle(), {}, 'gave no result name'],
    [
      'swallows an error',
      (_, next) => next.handle().pipe(catchError(() => EMPTY)),
      { class: Failing },
      'deadlock',
    ],
    ['retries', (_, next) => next.handle().pipe(retry(1)), { class: Failing }, 'deadlock'],
  ])('that %s is a 500 with the reason', async (_, intercept, more, reason) => {
    const { status, logs } = await under(intercept, more);
    expect([status, problemsIn(logs)]).toEqual([500, [expect.stringContaining(reason)]]);
  });

  it('may answer with no body, by a name or by a status', async () => {
    expect((await under(() => of(NONE))).status).toBe(200);
    expect((await under((host) => (host.switchToHttp().getResponse().code(401), EMPTY))).status).toBe(401);
  });

  it('that stops waiting does not hide what the action comes to', async () => {
    const impatient = (_, next) => next.handle().pipe(timeout({ first: 1, with: () => of(SUCCESS) }));
    const { status, logs } = await under(impatient, { class: Failing });
    expect(status).toBe(200);
    await vi.waitFor(() => expect(problemsIn(logs)).toEqual([expect.stringContaining('deadlock')]));
  });
});

describe('a 5xx is logged once, however often it happens', () => {
  const throwing = (error: Error) =>
    class {
      execute(): string {
        throw error;
      }
    };
  const full = () =>
    Object.assign(memoryStore(), { writeSession: () => Promise.reject(new Error('the disk is full')) });

  it.each([
    ['the store fails', {}, { store: full(), templates: { ok: '<%= s.token() %>' } }, 'the disk is full'],
    [
      'an HttpException',
      { class: throwing(new ServiceUnavailableException('Away', { cause: new Error('no route') })) },
      {},
      'no route',
    ],
    [
      'a mapped exception',
      {
        class: throwing(new RangeError('too far')),
        results: { error: view('ok', { status: 500 }) },
        exceptionMappings: [{ exception: Error, result: 'error' }],
      },
      {},
      'too far',
    ],
    ['a result', { results: { success: httpHeader({ status: 502 }) } }, {}, '502 from the result success'],
  ])('%s', async (_, action, site, cause) => {
    const { client, logs } = await serveOne(action, site);
    for (let count = 0; count < 5; count++)
      expect((await client.get('/it')).status).toBeGreaterThanOrEqual(500);
    expect(problemsIn(logs)).toEqual([expect.stringContaining(cause)]);
  });
});

it('an httpHeader parameter that has no effect is reported', async () => {
  const { client, logs } = await serve([
    { name: 'message', results: { success: httpHeader({ errorMessage: 'Gone' }) } },
    { name: 'both', results: { success: httpHeader({ status: 204, error: 410 }) } },
    { name: 'filled', results: { success: httpHeader({ status: "${'soon'}" }) } },
  ]);
  await client.get('/filled');
  for (const text of ['errorMessage has no effect', 'error has no effect', 'status came out as "soon"'])
    expect(logs.join()).toContain(text);
});
