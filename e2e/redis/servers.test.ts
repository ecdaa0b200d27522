import { fork } from 'node:child_process';
import { once } from 'node:events';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { folderWith } from '../support/app.js';
import { describeWithRedis, startRedis, type Redis } from '../support/redis.js';

describeWithRedis('two server processes on one Redis', () => {
  let redis: Redis;
  beforeAll(async () => void (redis = await startRedis()));
  afterAll(() => redis.stop());

  async function cluster(env = {}) {
    const root = folderWith({ 'form.eta': '<%= s.token() %>' });
    const runs: string[] = [];
    const start = async () => {
      const child = fork(new URL('server.mjs', import.meta.url), [redis.url, root], {
        env: { ...process.env, ...env },
        execArgv: [],
      });
      onTestFinished(() => void child.kill('SIGKILL'));
      const [{ url }] = await once(child, 'message');
      child.on('message', ({ ran }: { ran?: string }) => ran && runs.push(ran));
      const catchUp = () =>
        new Promise((resolve) =>
          child.on('message', (message: object) => 'caughtUp' in message && resolve(0)).send('catch up'),
        );
      return { child, url: url as string, catchUp };
    };
    const servers = await Promise.all([start(), start()]);
    let cookie = '';
    const newToken = async (server: number) => {
      const response = await fetch(`${servers[server % 2]!.url}/form`, { headers: { cookie } });
      cookie = response.headers.get('set-cookie')?.split(';')[0] ?? cookie;
      return /name="token" value="([^"]+)"/.exec(await response.text())![1]!;
    };
    const post = async (server: number, path: string, token: string) => {
      const body = new URLSearchParams({ 'struts.token.name': 'token', token });
      const response = await fetch(servers[server % 2]!.url + path, {
        method: 'POST',
        body,
        headers: { cookie },
      });
      return `${response.status} ${await response.text()}`;
    };
    return { servers, runs, newToken, post };
  }

  it.each(['once', 'replay'])(
    '200 tokens, each posted 20 times at once to /%s, run 200 times',
    { timeout: 180_000 },
    async (path) => {
      const { servers, runs, newToken, post } = await cluster();
      const tokens: string[] = [];
      for (let index = 0; index < 200; index++) tokens.push(await newToken(index));
      for (const token of tokens) {
        const replies = await Promise.all(
          Array.from({ length: 20 }, (_, index) => post(index, `/${path}`, token)),
        );
        const receipts = replies.filter((reply) => reply !== '200 "refused"');
        expect([receipts.length, new Set(receipts).size, receipts[0]]).toEqual([
          path === 'once' ? 1 : 20,
          1,
          expect.stringMatching(/^200 {"receipt"/),
        ]);
      }
      await Promise.all(servers.map(({ catchUp }) => catchUp()));
      expect(runs.toSorted()).toEqual(tokens.toSorted());
    },
  );

  it('when a server dies in a replayed action, duplicates time out and it never runs again', async () => {
    const { servers, runs, newToken, post } = await cluster({ REPLAY_WAIT_MS: '200' });
    const token = await newToken(0);
    const first = post(0, '/replay?hang', token).catch(() => 'lost');
    await vi.waitFor(() => expect(runs).toEqual([token]), 10_000);
    servers[0].child.kill('SIGKILL');
    expect(await first).toBe('lost');
    for (const _ of [1, 2]) expect(await post(1, '/replay', token)).toMatch(/^504 .*It was not run again/);
    await servers[1].catchUp();
    expect(runs).toEqual([token]);
  });

  it('a process ends by itself after app.close()', async () => {
    const { servers, newToken } = await cluster();
    await newToken(0);
    servers[0].child.disconnect();
    expect(await once(servers[0].child, 'exit')).toEqual([0, null]);
  });
});
