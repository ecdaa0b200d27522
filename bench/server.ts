import { fork, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';

export interface Server {
  readonly url: string;
  readonly startupMs: number;
  readonly process: ChildProcess;
}

export type Usage = NodeJS.MemoryUsage & { peakRss: number };

/** A server and wrk that each keep to a core of their own give much steadier rounds. */
export const CAN_PIN = spawnSync('taskset', ['-c', '0,1', 'true']).status === 0;

/** Starts one of `servers` in a process of its own, which ends when this one does. */
export function startServer(name: string, variant = '', nodeOptions: string[] = []): Promise<Server> {
  const child = fork(new URL(`servers/${name}.js`, import.meta.url), [variant], {
    env: { ...process.env, NODE_ENV: 'production' },
    execArgv: ['--expose-gc', ...nodeOptions],
  });
  return new Promise((resolve, reject) => {
    child.once('exit', (code) => reject(new Error(`The server ${name} ended with ${code}.`)));
    child.once('message', ({ port, startupMs }: { port: number; startupMs: number }) => {
      if (CAN_PIN) spawnSync('taskset', ['-pc', '0', String(child.pid)]);
      resolve({ url: `http://127.0.0.1:${port}`, startupMs, process: child });
    });
  });
}

export async function stopServer({ process: child }: Server): Promise<void> {
  child.disconnect();
  await once(child, 'exit');
}

/** After a full collection. */
export async function usageOf({ process: child }: Server): Promise<Usage> {
  child.send('measure');
  return (await once(child, 'message'))[0] as Usage;
}

export const megabytes = (bytes: number) => `${(bytes / 2 ** 20).toFixed(1)} MB`;
