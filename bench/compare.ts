import assert from 'node:assert';
import type { Comparison, Side } from './comparisons.js';
import { Load, type Round } from './load.js';
import { roundTrips, startRedis, type Redis } from './redis.js';
import { startServer, stopServer, usageOf } from './server.js';

export interface Effort {
  /** Of new processes: no two get quite the same machine code. */
  readonly pairs: number;
  readonly rounds: number;
  readonly warmUpMs: number;
}

export interface Measured {
  readonly rounds: Round[];
  /** To Redis, for each step of the work. */
  roundTrips?: number[];
}

/** The machine's speed drifts within seconds, so the shorter the rounds, the fairer the pairs. */
const ROUND_MS = 250;

async function open({ server, flags, folder, work }: Side, redis: Redis | undefined): Promise<Load> {
  const more = [...(folder ? ['--folder', folder()] : []), ...(redis ? ['--redis', redis.url] : [])];
  return Load.open(await startServer(server, [...flags, ...more]), work);
}

/**
 * On Node 20, a full collection in an idle process slows `process.nextTick` for good. That happens to every
 * server sooner or later, so it is made to happen now, to both sides.
 */
async function warmUp(load: Load, milliseconds: number): Promise<void> {
  await load.round(milliseconds / 4);
  await usageOf(load.server);
  await load.round((milliseconds * 3) / 4);
}

async function runPair({ name, sides }: Comparison, effort: Effort, into: Measured[], redis?: Redis) {
  const loads = await Promise.all(sides.map((side) => open(side, redis)));
  const assertSamePages = async () => {
    const [ours, theirs] = await Promise.all(loads.map((load) => load.pages()));
    if (sides[0].work === sides[1].work) assert.deepEqual(ours, theirs, `${name}: the pages differ`);
  };
  await assertSamePages();
  for (const load of loads) await warmUp(load, effort.warmUpMs);
  for (let round = 0; round < effort.rounds; round++) {
    for (const index of round % 2 === 0 ? [0, 1] : [1, 0])
      into[index]!.rounds.push(await loads[index]!.round(ROUND_MS));
  }
  // Again, since what has been kept between requests is in use by now.
  await assertSamePages();
  for (const [index, load] of loads.entries()) {
    if (redis !== undefined) into[index]!.roundTrips = await roundTrips(redis, load);
    load.close();
    await stopServer(load.server);
  }
}

/** The two sides take turns, so that the machine's noise falls on both. */
export async function compare(comparison: Comparison, effort: Effort): Promise<[Measured, Measured]> {
  const measured: [Measured, Measured] = [{ rounds: [] }, { rounds: [] }];
  const redis = comparison.onRedis ? await startRedis() : undefined;
  for (let pair = 0; pair < effort.pairs; pair++) await runPair(comparison, effort, measured, redis);
  redis?.stop();
  return measured;
}
