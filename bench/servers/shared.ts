import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { Module, type CanActivate, type ModuleMetadata, type NestApplicationOptions } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';

export const VIEWS = 'bench/views';

export const { values: flags } = parseArgs({
  options: {
    /** The address of Redis, for sessions. */
    redis: { type: 'string' },
    /** Of generated files. */
    folder: { type: 'string' },
    large: { type: 'boolean' },
    without: { type: 'boolean' },
    eta: { type: 'boolean' },
    /** For a peer: it sends its replies itself and holds them, as the library does. */
    alike: { type: 'boolean' },
    /** For the library: it does not hold its replies. */
    unheld: { type: 'boolean' },
    /** Every 100th request takes 20 ms of CPU. */
    slow: { type: 'boolean' },
  },
});

let requests = 0;
const sometimesSlow: CanActivate = {
  canActivate() {
    if (++requests % 100 === 0) for (const end = performance.now() + 20; performance.now() < end;);
    return true;
  },
};

/** The library has no option for this, so its class is changed. */
async function stopHolding(): Promise<void> {
  const file = new URL('invocation/held-replies.js', import.meta.resolve('nestjs-actions'));
  const { HeldReplies } = await import(file.href);
  HeldReplies.prototype.hold = () => undefined;
}

function holdReplies(app: NestFastifyApplication): void {
  const fastify = app.getHttpAdapter().getInstance();
  fastify.addHook('onSend', (_request, _reply, _payload, done) => void setImmediate(done));
}

/** Every server has a global guard, so that no request has a way round Nest's handler. */
export async function createApp(
  metadata: ModuleMetadata,
  guard: CanActivate = { canActivate: () => true },
  options: NestApplicationOptions = {},
): Promise<NestFastifyApplication> {
  @Module(metadata)
  class AppModule {}
  const app = await NestFactory.create<NestFastifyApplication>(AppModule, new FastifyAdapter(), {
    logger: ['error'],
    ...options,
  });
  if (flags.alike) holdReplies(app);
  if (flags.unheld) await stopHolding();
  return app.useGlobalGuards(guard, ...(flags.slow ? [sometimesSlow] : []));
}

async function memory() {
  // Outside the tick that brought the message, as when the process is idle.
  await sleep(10);
  // V8 keeps unused object shapes through two collections.
  for (let pass = 0; pass < 3; pass++) globalThis.gc!();
  return { ...process.memoryUsage(), peakRss: process.resourceUsage().maxRSS * 1024 };
}

function cpuMicros() {
  const { user, system } = process.cpuUsage();
  return user + system;
}

/** Builds the application, listens on loopback, and answers the benchmark's questions until that ends. */
export async function serve(build: () => Promise<NestFastifyApplication>): Promise<void> {
  process.on('disconnect', () => process.exit());
  const start = performance.now();
  const server = await (await build()).listen(0, '127.0.0.1');
  const processMs = performance.now();
  process.send!({ port: (server.address() as AddressInfo).port, startupMs: processMs - start, processMs });
  process.on('message', async (question) => process.send!(question === 'cpu' ? cpuMicros() : await memory()));
}
