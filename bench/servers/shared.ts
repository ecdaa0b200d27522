import { Controller, Get } from '@nestjs/common';
import { Eta } from 'eta';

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

export function announce(port: number, startupMs = 0) {
  globalThis.gc?.();
  const { rss, heapUsed } = process.memoryUsage();
  process.send!({ port, startupMs, rss, heapUsed });
  process.on('disconnect', () => process.exit());
}
