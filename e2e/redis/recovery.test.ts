import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { IsNotEmpty } from 'class-validator';
import { ActionSupport, Bindable, SUCCESS, redirect, type ActionContext } from 'nestjs-actions';
import { redisStore } from 'nestjs-actions/redis';
import { createClient, createCluster } from 'redis';
import { expect, it, onTestFinished, vi } from 'vitest';
import { serve, serveOne } from '../support/app.js';
import { describeWithRedis, freePort, startRedis } from '../support/redis.js';

class Visit {
  execute({ session }: ActionContext) {
    session.set('visits', (session.get<number>('visits') ?? 0) + 1);
    return SUCCESS;
  }
}

async function server(...flags: string[]) {
  const redis = await startRedis(undefined, ...flags);
  const client = await createClient({ url: redis.url })
    .on('error', () => undefined)
    .connect();
  onTestFinished(() => (client.destroy(), redis.stop()));
  return { ...redis, client };
}

describeWithRedis('Redis', () => {
  it('is used again after a failover behind one address', async () => {
    const [old, next] = [await server(), await server()];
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
    const redis = await server();
    const { client } = await serveOne(
      { class: Visit },
      { store: redisStore({ url: redis.url, timeoutMs: 10_000 }) },
    );
    await client.get('/it');
    await redis.client.scriptFlush();
    expect((await client.get('/it')).status).toBe(200);
  });

  it('serves the sessions of the other nodes while one of a cluster hangs', { timeout: 60_000 }, async () => {
    const node = async (slots: string) => {
      const bus = `${await freePort()}`;
      const made = await server(
        ...`--cluster-enabled yes --cluster-port ${bus} --cluster-announce-ip 127.0.0.1`.split(' '),
      );
      await made.client.sendCommand(['CLUSTER', 'ADDSLOTSRANGE', ...slots.split('-')]);
      return { ...made, bus };
    };
    const nodes = [await node('0-8191'), await node('8192-16383')];
    await nodes[0]!.client.sendCommand(['CLUSTER', 'MEET', '127.0.0.1', `${nodes[1]!.port}`, nodes[1]!.bus]);
    for (const { client } of nodes)
      await vi.waitFor(async () => expect(await client.clusterInfo()).toContain('cluster_state:ok'), 30_000);
    const cluster = await createCluster({ rootNodes: [{ url: nodes[1]!.url }] })
      .on('error', () => undefined)
      .connect();
    onTestFinished(() => cluster.destroy());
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

  it('is waited for at most twice by each request of a strict form', async () => {
    class Save extends ActionSupport {
      @Bindable() @IsNotEmpty() title: string = '';
      override execute() {
        this.addActionMessage('Saved.');
        return SUCCESS;
      }
    }
    const { client: redis } = await server();
    let [trips, waiting] = [0, 0];
    const counting = {
      eval(script, options) {
        if (waiting++ === 0) trips++;
        return redis.eval(script, options).finally(() => waiting--);
      },
    };
    const { client } = await serve(
      [
        { name: 'form', results: { success: 'form' } },
        { name: 'submit', class: Save, results: { success: redirect('/form'), input: 'form' } },
      ],
      { strict: true, store: redisStore({ client: counting, timeoutMs: 10_000 }) },
    );
    const counts: number[] = [];
    const counted = async <T>(request: () => Promise<T>) => (
      (trips = 0),
      request().finally(() => counts.push(trips))
    );
    await client.get('/form');
    const form = await counted(() => client.get('/form'));
    const refused = await counted(() => form.form().submit());
    const saved = await counted(() =>
      client.post('/submit', { ...refused.form().fields, title: 'a' }, { followRedirects: false }),
    );
    await counted(() => client.get('/form'));
    expect([refused.status, saved.status, counts]).toEqual([422, 302, [2, 2, 2, 2]]);
  });
});
