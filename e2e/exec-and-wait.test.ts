import { existsSync } from 'node:fs';
import { ConflictException, Injectable } from '@nestjs/common';
import {
  ActionSupport,
  Bindable,
  SUCCESS,
  json,
  memoryStore,
  type ActionContext,
  type ActionStore,
  type UploadedFile,
} from 'nestjs-actions';
import { expect, it, onTestFinished, vi } from 'vitest';
import { gate, serve, type Site } from './support/app.js';
import { describeEachStore } from './support/redis.js';

class OutOfStock extends Error {}

/** An action whose job ends when the test says so. */
function job(params = {}, more = {}) {
  const [{ open, opened }, runs] = [gate(), [] as (string | undefined)[]];
  onTestFinished(open);
  @Injectable()
  class Report extends ActionSupport {
    @Bindable() name?: string;
    made?: Date;
    files: UploadedFile[] = [];

    withUploadedFiles(files: UploadedFile[]) {
      this.files = files;
    }

    override async execute({ session }: ActionContext) {
      runs.push(this.name);
      await opened;
      if (this.name === 'stock') throw new (class extends OutOfStock {})('none left');
      if (this.name === 'conflict') throw new ConflictException();
      this.made = new Date(0);
      this.addActionMessage(this.files.every(({ path }) => existsSync(path)) ? 'done' : 'file lost');
      session.set('last', this.name);
      return SUCCESS;
    }
  }
  const report = {
    name: 'report',
    class: Report,
    interceptors: ['defaultStack', { name: 'execAndWait', params }],
    exceptionMappings: [{ exception: OutOfStock, result: 'sorry' }],
    results: {
      wait: json({ root: "'wait ' + name" }),
      success: json({ root: "name + ' ' + made.time + ' ' + actionMessages + ' ' + #session.last" }),
      sorry: json({ root: 'exception.message' }),
    },
    ...more,
  };
  const login = { name: 'login', interceptors: ['createSession'] };
  const server = (site?: Site) =>
    serve([report, login, { name: 'form', results: { success: 'form' } }], site);
  return { open, runs, server };
}

type Server = Awaited<ReturnType<typeof serve>>;

const cookieOf = ({ headers }) => ({ cookie: String(headers['set-cookie']).split(';')[0]! });
const ask = ({ app }: Server, headers: object, query = '') => app.inject({ url: `/report${query}`, headers });

async function outcome(server: Server, headers: object) {
  for (let tries = 0; ; tries++) {
    const reply = await ask(server, headers);
    if (!reply.body.startsWith('"wait') || tries > 200) return reply;
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

describeEachStore('execAndWait across servers', (makeStore) => {
  async function twoServers() {
    const { server, ...rest } = job();
    const first = makeStore();
    // Two servers share a memory store only as one object.
    const [a, b] = [
      await server({ store: first }),
      await server({ store: first.open ? makeStore() : first }),
    ];
    return { a, b, session: cookieOf(await a.app.inject('/login')), ...rest };
  }

  it('runs once for requests that start together, and any server delivers it', async () => {
    const { a, b, session, open, runs } = await twoServers();
    const replies = await Promise.all(
      [a, b, a, b].map((server, index) => ask(server, session, `?name=n${index}`)),
    );
    expect(runs).toHaveLength(1);
    expect(replies.map((reply) => reply.json())).toEqual(Array(4).fill(`wait ${runs[0]}`));
    open();
    const other = ['n0', 'n2'].includes(runs[0]!) ? b : a;
    expect((await outcome(other, session)).json()).toMatch(new RegExp(`^${runs[0]} 0 done`));
    await ask(a, session, '?name=again');
    expect(runs.slice(1)).toEqual(['again']);
  });

  it.each([
    ['stock', 200, '"none left"'],
    ['conflict', 409, expect.stringContaining('Conflict')],
  ])('throws the error %s on the server that collects it', async (name, statusCode, body) => {
    const { a, b, session, open } = await twoServers();
    await ask(a, session, `?name=${name}`);
    open();
    expect(await outcome(b, session)).toMatchObject({ statusCode, body });
  });
});

it('keeps sessions apart, saves what the job wrote, and bounds the jobs', async () => {
  const { server, open, runs } = job({ maxJobs: 2 });
  const site = await server();
  const sessions = [cookieOf(await ask(site, {}, '?name=a')), cookieOf(await ask(site, {}, '?name=b'))];
  expect(await ask(site, {}, '?name=c')).toMatchObject({ statusCode: 503, headers: { 'retry-after': '10' } });
  open();
  await vi.waitFor(async () => expect((await ask(site, {}, '?name=d')).statusCode).toBe(200));
  expect((await outcome(site, sessions[1]!)).json()).toMatch(/^b 0 done/);
  expect(runs).toEqual(['a', 'b', 'd']);
});

it('says that a job was lost with its server, and does not run it again by itself', async () => {
  const { server, runs } = job();
  const store = memoryStore();
  const [a, b] = [await server({ store }), await server({ store })];
  const session = cookieOf(await ask(a, {}, '?name=a'));
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 120_000 });
  onTestFinished(() => void vi.useRealTimers());
  expect([(await ask(b, session)).statusCode, runs]).toEqual([500, ['a']]);
  expect(b.logs.join()).toContain('its job was lost with the server that ran it');
});

it('runs nothing while the store is away', async () => {
  const { server, runs } = job();
  const store: ActionStore = Object.assign(memoryStore(), {
    writeSession: () => Promise.reject(new Error('away')),
  });
  expect([(await ask(await server({ store }), {})).statusCode, runs]).toEqual([503, []]);
});

it('lets the interceptors after it refuse the request', async () => {
  const refuse = { intercept: () => Promise.reject(new ConflictException()) };
  const { server, runs } = job({}, { interceptors: ['executeAndWaitStack', refuse] });
  expect([(await ask(await server(), {})).statusCode, runs]).toEqual([409, []]);
});

it('has a wait page of its own, which posts the form and its token again while the upload stays', async () => {
  const { server, open, runs } = job(
    {},
    { token: true, exceptionMappings: [], results: { success: json({ root: 'actionMessages' }) } },
  );
  const { client } = await server();
  const token = /name="token" value="([^"]+)"/.exec((await client.get('/form')).body)![1];
  const form = { name: '"><b>', token, 'struts.token.name': 'token' };
  const page = await client.post('/report', { ...form, upload: new File(['x'], 'a.txt') });
  expect(page.body).toContain('<input type="hidden" name="name" value="&quot;&gt;&lt;b&gt;">');
  open();
  await vi.waitFor(async () => expect((await client.post('/report', form)).body).toBe('["done"]'), 10_000);
  expect([(await client.post('/report', form)).status, runs.length]).toEqual([409, 1]);
});
