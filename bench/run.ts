import assert from 'node:assert';
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { measure, pageOf } from './load.js';
import { megabytes, startServer, type Server } from './server.js';
import { WORK, type Work } from './work.js';

type Side = readonly [Server, Work];

const { values } = parseArgs({
  options: { rounds: { type: 'string', default: '11' }, only: { type: 'string', default: '' } },
});
if (spawnSync('wrk', ['-v']).error)
  throw new Error('The benchmark needs wrk. On Debian: apt-get install wrk');

// One after another, so that no start-up is timed beside another.
const actions = await startServer('actions');
const large = await startServer('actions', 'large');
const without = await startServer('actions', 'without');
const nest = await startServer('nest');
const nestWithSession = await startServer('nest', 'session');
const fastify = await startServer('fastify');

const versus = (work: Work, peer: Server, ours = actions): [Side, Side] => [
  [ours, work],
  [peer, work],
];

const COMPARISONS: [name: string, target: string, ours: Side, theirs: Side][] = [
  ['Valid post ÷ plain Nest', '≥ 2.0', ...versus(WORK.valid, nest)],
  ['Valid post ÷ bare Fastify', '≥ 0.6', ...versus(WORK.valid, fastify)],
  ['Invalid post ÷ plain Nest', '≥ 1.5', ...versus(WORK.invalid, nest)],
  ['Token, post, redirect ÷ plain Nest', '≥ 1.5', ...versus(WORK.token, nestWithSession)],
  ['100 rows ÷ plain Nest', '≥ 3.0', ...versus(WORK.rows100, nest)],
  ['100 rows ÷ 1,000 rows', '≤ 12', [actions, WORK.rows100], [actions, WORK.rows1000]],
  // A server that has served other rows has other machine code, so these two get one that has not.
  ['With 1,000 more actions ÷ without', '≥ 0.90', ...versus(WORK.valid, await startServer('actions'), large)],
  [
    'Host route with the module ÷ without',
    '≥ 0.95',
    ...versus(WORK.host, without, await startServer('actions')),
  ],
];

const chosen = COMPARISONS.filter(([name]) => name.includes(values.only));
// All before any load: wrk blocks this process for longer than fetch's connections stay open.
for (const [name, , ours, theirs] of chosen) {
  if (ours[1] === theirs[1])
    assert.equal(await pageOf(...ours), await pageOf(...theirs), `${name}: the pages differ`);
}

const quantile = (numbers: number[], share: number) =>
  numbers.toSorted((a, b) => a - b)[Math.round((numbers.length - 1) * share)]!;

console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0]!.model}, ${values.rounds} rounds of 1 s\n`,
);
console.log(
  '| Comparison | Requests a second | Median ratio | Quartiles | Target |\n| --- | --- | --- | --- | --- |',
);
for (const [name, target, ...sides] of chosen) {
  for (const side of sides) measure(...side, 4);
  const rates: [number[], number[]] = [[], []];
  for (let round = 0; round < Number(values.rounds); round++) {
    for (const index of round % 2 === 0 ? [0, 1] : [1, 0]) rates[index]!.push(measure(...sides[index]!, 1));
  }
  const ratios = rates[0].map((rate, round) => rate / rates[1][round]!);
  const [low, median, high] = [0.25, 0.5, 0.75].map((share) => quantile(ratios, share).toFixed(2));
  const medians = rates.map((each) => Math.round(quantile(each, 0.5)).toLocaleString('en-US')).join(' ÷ ');
  console.log(`| ${name} | ${medians} | ${median} | ${low}–${high} | ${target} |`);
}

console.log();
for (const [name, { startupMs, heapUsed, rss }] of Object.entries({
  '5 actions': actions,
  '1,005 actions': large,
})) {
  console.log(
    `${name}: start-up ${Math.round(startupMs)} ms, heap ${megabytes(heapUsed)}, resident ${megabytes(rss)}`,
  );
}
process.exit();
