import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { createClient } from 'redis';
import type { Load } from './load.js';

export interface Redis {
  readonly url: string;
  stop(): void;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export async function startRedis(): Promise<Redis> {
  const port = await freePort();
  const child = spawn('redis-server', ['--port', `${port}`, '--bind', '127.0.0.1', '--save', '']);
  const stop = () => void child.kill();
  process.once('exit', stop);
  await new Promise<void>((resolve, reject) => {
    child.stdout.on('data', (chunk) => String(chunk).includes('Ready to accept') && resolve());
    child.once('exit', () => reject(new Error('redis-server ended at once.')));
    child.once('error', (cause) =>
      reject(new Error('This row needs redis-server. On Debian: apt-get install redis-server', { cause })),
    );
  });
  return { url: `redis://127.0.0.1:${port}`, stop };
}

/** For each step of a lone visitor, how often Redis wrote to the server. Commands sent together get one write. */
export async function roundTrips({ url }: Redis, { work, visitors }: Load): Promise<number[]> {
  const client = await createClient({ url }).connect();
  const writes = async () => Number(/total_writes_processed:(\d+)/.exec(await client.info('stats'))![1]);
  const trips: number[] = [];
  for (const step of work.steps) {
    const before = await writes();
    await visitors[0]!.send(step);
    // One write was the answer to our own question.
    trips.push((await writes()) - before - 1);
  }
  client.destroy();
  return trips;
}
