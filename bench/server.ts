import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';

interface Started {
  readonly port: number;
  /** From the moment when the program's imports are loaded until it listens. */
  readonly startupMs: number;
  /** The same, from the start of the process. */
  readonly processMs: number;
}

export interface Server extends Started {
  readonly url: string;
  readonly process: ChildProcess;
}

export type Usage = NodeJS.MemoryUsage & { peakRss: number };

/** Starts one of `servers` in a process of its own, which ends when this one does. */
export function startServer(name: string, flags: string[] = [], nodeOptions: string[] = []): Promise<Server> {
  const child = fork(new URL(`servers/${name}.js`, import.meta.url), flags, {
    env: { ...process.env, NODE_ENV: 'production' },
    execArgv: ['--expose-gc', ...nodeOptions],
  });
  return new Promise((resolve, reject) => {
    child.once('exit', (code) => reject(new Error(`The server ${name} ended with ${code}.`)));
    child.once('message', (started: Started) =>
      resolve({ ...started, url: `http://127.0.0.1:${started.port}`, process: child }),
    );
  });
}

export async function stopServer({ process: child }: Server): Promise<void> {
  child.disconnect();
  await once(child, 'exit');
}

async function ask<T>({ process: child }: Server, question: 'memory' | 'cpu'): Promise<T> {
  child.send(question);
  return (await once(child, 'message'))[0] as T;
}

/** After a full collection. */
export const usageOf = (server: Server) => ask<Usage>(server, 'memory');

export const cpuMicrosOf = (server: Server) => ask<number>(server, 'cpu');
