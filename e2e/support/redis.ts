import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { memoryStore, type ActionStore } from 'nestjs-actions';
import { redisStore } from 'nestjs-actions/redis';
import { createClient, createCluster } from 'redis';
import { afterAll, beforeAll, describe, expect, onTestFinished, vi } from 'vitest';
import { describeWith, findProgram } from './programs.js';

const REDIS_SERVER = findProgram('redis-server');

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export async function startRedis(port?: number, ...flags: string[]) {
  port ??= await freePort();
  const folder = mkdtempSync(join(tmpdir(), 'actions-redis-'));
  const server = spawn(REDIS_SERVER!, [
    '--port',
    `${port}`,
    '--bind',
    '127.0.0.1',
    '--save',
    '',
    '--dir',
    folder,
    ...flags,
  ]);
  const exited = once(server, 'exit');
  await new Promise<void>((resolve, reject) => {
    server.stdout.on('data', (chunk) => String(chunk).includes('Ready to accept') && resolve());
    void exited.then(() => reject(new Error('redis-server ended at once')));
  });
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    signal: (name: NodeJS.Signals) => server.kill(name),
    async stop() {
      server.kill('SIGKILL');
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** A server and a client of it, for the length of the test. */
export async function redisWithClient(...flags: string[]) {
  const redis = await startRedis(undefined, ...flags);
  const client = await createClient({ url: redis.url })
    .on('error', () => undefined)
    .connect();
  onTestFinished(() => (client.destroy(), redis.stop()));
  return { ...redis, client };
}

async function clusterNode(...slots: string[]) {
  const bus = `${await freePort()}`;
  const node = await redisWithClient(
    ...`--cluster-enabled yes --cluster-port ${bus} --cluster-announce-ip 127.0.0.1`.split(' '),
  );
  await node.client.sendCommand(['CLUSTER', 'ADDSLOTSRANGE', ...slots]);
  return { ...node, bus };
}

/** Two nodes with half of the slots each, and a client of both, for the length of the test. */
export async function redisCluster() {
  const nodes = [await clusterNode('0', '8191'), await clusterNode('8192', '16383')] as const;
  await nodes[0].client.sendCommand(['CLUSTER', 'MEET', '127.0.0.1', `${nodes[1].port}`, nodes[1].bus]);
  for (const { client } of nodes)
    await vi.waitFor(async () => expect(await client.clusterInfo()).toContain('cluster_state:ok'), 30_000);
  const cluster = await createCluster({ rootNodes: [{ url: nodes[1].url }] })
    .on('error', () => undefined)
    .connect();
  onTestFinished(() => cluster.destroy());
  return { cluster, nodes };
}

export type Redis = Awaited<ReturnType<typeof startRedis>>;

export function describeWithRedis(title: string, tests: () => void) {
  describeWith(REDIS_SERVER, 'redis-server', title, tests);
}

/** The same tests against each store. */
export function describeEachStore(title: string, tests: (store: () => ActionStore) => void) {
  describe(`${title} in memory`, () => tests(memoryStore));
  describeWithRedis(`${title} in Redis`, () => {
    let redis: Redis;
    beforeAll(async () => void (redis = await startRedis()));
    afterAll(() => redis.stop());
    tests(() => redisStore({ url: redis.url, timeoutMs: 10_000 }));
  });
}
