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
  },
});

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
  return app.useGlobalGuards(guard);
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
