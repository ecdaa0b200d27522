import { setTimeout as sleep } from 'node:timers/promises';
import { cpuMicrosOf, type Server } from './server.js';
import { TOKEN, Visitor } from './visitor.js';
import type { Work } from './work.js';

export interface Round {
  /** Requests a second. */
  readonly rate: number;
  /** The server's CPU time for one request, in all its threads. */
  readonly cpuMicros: number;
  readonly latenciesMs: readonly number[];
}

/** Visitors who repeat some work on one server. Each waits for a reply before its next request. */
export class Load {
  private constructor(
    readonly server: Server,
    readonly work: Work,
    readonly visitors: readonly Visitor[],
  ) {}

  static async open(server: Server, work: Work): Promise<Load> {
    const arrive = async () => {
      const visitor = await Visitor.connect(server.port);
      if (work.signIn !== undefined) await visitor.send(work.signIn);
      return visitor;
    };
    return new Load(server, work, await Promise.all(Array.from({ length: work.connections }, arrive)));
  }

  /** What the server answers to each step, without the token, which must differ between two servers. */
  async pages(): Promise<string[]> {
    const pages: string[] = [];
    for (const step of this.work.steps) {
      const { head, page } = await this.visitors[0]!.send(step, true);
      pages.push((/\nlocation: (.*)/i.exec(head)?.[1] ?? '') + page.replace(TOKEN, ''));
    }
    return pages;
  }

  /** Lasts until the work that was begun in time is done, so that all steps count equally. */
  async round(milliseconds: number): Promise<Round> {
    const { pauseMs } = this.work;
    const latenciesMs: number[] = [];
    const cpuBefore = await cpuMicrosOf(this.server);
    const start = performance.now();
    const repeat = async (visitor: Visitor) => {
      while (performance.now() - start < milliseconds) {
        for (const step of this.work.steps) {
          if (pauseMs !== undefined) await sleep(-Math.log(1 - Math.random()) * pauseMs);
          const sent = performance.now();
          await visitor.send(step);
          latenciesMs.push(performance.now() - sent);
        }
      }
    };
    await Promise.all(this.visitors.map(repeat));
    const rate = (latenciesMs.length * 1000) / (performance.now() - start);
    return {
      rate,
      cpuMicros: ((await cpuMicrosOf(this.server)) - cpuBefore) / latenciesMs.length,
      latenciesMs,
    };
  }

  close(): void {
    for (const visitor of this.visitors) visitor.close();
  }
}
