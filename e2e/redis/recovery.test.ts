import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { SUCCESS, type ActionContext } from 'nestjs-actions';
import { redisStore } from 'nestjs-actions/redis';
import { expect, it, onTestFinished, vi } from 'vitest';
import { serveOne } from '../support/app.js';
import { describeWithRedis, redisCluster, redisWithClient } from '../support/redis.js';

class Visit {
  execute({ session }: ActionContext) {
    session.set('visits', (session.get<number>('visits') ?? 0) + 1);
    return SUCCESS;
  }
}

describeWithRedis('Redis', () => {
  it('is used again after a failover behind one address', async () => {
    const [old, next] = [await redisWithClient(), await redisWithClient()];
    let master = old;
    const address = createServer((socket) => {
      const upstream = connect(master.port, '127.0.0.1').on('error', () => socket.destroy());
      socket
        .on('error', () => upstream.destroy())
        .pipe(upstream)
        .pipe(socket);
    }).listen(0, '127.0.0.1');
    await once(address, 'listening');
    onTestFinished(() => void address.close());
    const url = `redis://127.0.0.1:${(address.address() as AddressInfo).port}`;
    const { client, logs } = await serveOne(
      { class: Visit },
      { store: redisStore({ url, timeoutMs: 10_000 }) },
    );
    expect((await client.get('/it')).status).toBe(200);

    master = next;
    await old.client.replicaOf('127.0.0.1', next.port);
    await vi.waitFor(async () => expect((await client.get('/it')).status).toBe(200), 15_000);
    expect([await next.client.dbSize(), logs.join()]).toEqual([1, expect.stringContaining('READONLY')]);
  });

  it('is sent a script again when it has forgotten it', async () => {
    const redis = await redisWithClient();
    const { client } = await serveOne(
      { class: Visit },
      { store: redisStore({ url: redis.url, timeoutMs: 10_000 }) },
    );
    await client.get('/it');
    await redis.client.scriptFlush();
    expect((await client.get('/it')).status).toBe(200);
  });

  it('serves the sessions of the other nodes while one of a cluster hangs', { timeout: 60_000 }, async () => {
    const { cluster, nodes } = await redisCluster();
    const { tester } = await serveOne(
      { class: Visit },
      { store: redisStore({ client: cluster, timeoutMs: 1500 }) },
    );
    const visitors = Array.from({ length: 30 }, () => tester.client());
    const statuses = () => Promise.all(visitors.map(async (visitor) => (await visitor.get('/it')).status));
    await statuses();
    const slots = await Promise.all(
      visitors.map(({ cookies }) => nodes[1]!.client.clusterKeySlot(cookies.get('actions.sid')!)),
    );
    const expected = slots.map((slot) => (slot < 8192 ? 503 : 200));

    nodes[0]!.signal('SIGSTOP');
    expect([await statuses(), await statuses()]).toEqual([expected, expected]);
    nodes[0]!.signal('SIGCONT');
    await vi.waitFor(async () => expect(new Set(await statuses())).toEqual(new Set([200])), 15_000);
  });
});
