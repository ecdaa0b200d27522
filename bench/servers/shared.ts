import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Get } from '@nestjs/common';
import { Eta } from 'eta';
import type { FastifyInstance } from 'fastify';

export const VIEWS = 'bench/views';
export const HTML = 'text/html; charset=utf-8';

const eta = new Eta({ views: VIEWS, cache: true, functionHeader: 'const s = it.s;' });

/** For the peers. Compiled once and called directly, which is Eta at its fastest. */
export function template(name: string): (data: object) => string {
  const compiled = eta.compile(eta.readFile!(`${VIEWS}/${name}.eta`));
  return (data) => compiled.call(eta, data);
}

@Controller()
export class HostController {
  @Get('ping')
  ping() {
    return { ok: true };
  }
}

export const OPEN_GUARD = { canActivate: () => true };

/** Gives a peer the library's way of writing replies, at the end of the event loop's turn. */
export function holdReplies(fastify: FastifyInstance) {
  fastify.addHook('onSend', (_request, _reply, _payload, done) => void setImmediate(done));
}

export function announce(port: number, startupMs = 0) {
  process.send!({ port, startupMs });
  process.on('disconnect', () => process.exit());
  process.on('message', async () => {
    // Outside the tick that brought the message, as when the process is idle.
    await sleep(10);
    // V8 keeps unused object shapes through two collections.
    for (let pass = 0; pass < 3; pass++) globalThis.gc!();
    process.send!({ ...process.memoryUsage(), peakRss: process.resourceUsage().maxRSS * 1024 });
  });
}
