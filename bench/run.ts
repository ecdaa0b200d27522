import assert from 'node:assert';
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { COMPARISONS, type Comparison } from './comparisons.js';
import { measure, pageOf } from './load.js';
import { megabytes, startServer, stopServer, usageOf, type Server, type Usage } from './server.js';
import type { Work } from './work.js';

const WARM_UP_MS = 4000;
const STARTS = 7;

const { values } = parseArgs({
  options: {
    pairs: { type: 'string', default: '3' },
    rounds: { type: 'string', default: '15' },
    only: { type: 'string', default: '' },
  },
});

function count(option: 'pairs' | 'rounds'): number {
  if (/^[1-9]\d*$/.test(values[option])) return Number(values[option]);
  throw new Error(`--${option} is "${values[option]}". Give a whole number above 0.`);
}

const [pairs, rounds] = [count('pairs'), count('rounds')];

const quantile = (numbers: number[], share: number) =>
  numbers.toSorted((a, b) => a - b)[Math.round((numbers.length - 1) * share)]!;

/**
 * On Node 20, a full collection in an idle process slows `process.nextTick` for good. That happens to every
 * server sooner or later, so it is made to happen now, to both sides.
 */
async function warmUp(server: Server, work: Work) {
  await measure(server, work, WARM_UP_MS / 4);
  await usageOf(server);
  await measure(server, work, WARM_UP_MS);
}

/** Both sides' rates in each round, from two new processes: no two get quite the same machine code. */
async function runPair({ name, sides }: Comparison): Promise<number[][]> {
  const servers = await Promise.all(sides.map(({ server, variant }) => startServer(server, variant)));
  const [ours, theirs] = await Promise.all(sides.map(({ work }, index) => pageOf(servers[index]!, work)));
  if (sides[0].work === sides[1].work) assert.equal(ours, theirs, `${name}: the pages differ`);
  for (const [index, { work }] of sides.entries()) await warmUp(servers[index]!, work);
  const results: number[][] = [];
  for (let round = 0; round < rounds; round++) {
    const rates: number[] = [];
    for (const index of round % 2 === 0 ? [0, 1] : [1, 0]) {
      const { work } = sides[index]!;
      rates[index] = await measure(servers[index]!, work, work.roundMs);
    }
    results.push(rates);
  }
  await Promise.all(servers.map(stopServer));
  return results;
}

async function compare(comparison: Comparison): Promise<string> {
  const results: number[][] = [];
  for (let pair = 0; pair < pairs; pair++) results.push(...(await runPair(comparison)));
  const ratios = results.map(([ours, theirs]) => ours! / theirs!);
  const [low, median, high] = [0.25, 0.5, 0.75].map((share) => quantile(ratios, share).toFixed(2));
  const rates = [0, 1].map((index) =>
    Math.round(
      quantile(
        results.map((each) => each[index]!),
        0.5,
      ),
    ).toLocaleString('en-US'),
  );
  return `| ${comparison.name} | ${rates.join(' ÷ ')} | ${median} | ${low}–${high} | ${comparison.target ?? ''} |`;
}

async function startUp(name: string, variant: string): Promise<string> {
  const times: number[] = [];
  let usage!: Usage;
  for (let start = 0; start < STARTS; start++) {
    const server = await startServer('actions', variant);
    times.push(server.startupMs);
    usage = await usageOf(server);
    await stopServer(server);
  }
  const [least, median, most] = [0, 0.5, 1].map((share) => (quantile(times, share) / 1000).toFixed(2));
  return `| ${name} | ${median} s | ${least}–${most} s | ${megabytes(usage.heapUsed)} | ${megabytes(usage.rss)} |`;
}

const chosen = COMPARISONS.filter(({ name }) => name.includes(values.only));
const timesStartUp = 'Start-up'.includes(values.only);
if (chosen.length === 0 && !timesStartUp) throw new Error(`No comparison has "${values.only}" in its name.`);
if (spawnSync('wrk', ['-v']).error)
  throw new Error('The benchmark needs wrk. On Debian: apt-get install wrk');

console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0]!.model}, ${pairs} pairs × ${rounds} rounds`,
);
if (chosen.length > 0) {
  console.log(
    '\n| Comparison | Requests a second | Median ratio | Quartiles | Target |\n| --- | --- | --- | --- | --- |',
  );
  for (const comparison of chosen) console.log(await compare(comparison));
}
if (timesStartUp) {
  console.log('\n| Application | Start-up | Range | Heap | Resident |\n| --- | --- | --- | --- | --- |');
  console.log(await startUp('5 actions', ''));
  console.log(await startUp('1,005 actions, over 300 more models', 'large'));
}
