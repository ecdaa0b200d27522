import { cpus, loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { compare, type Measured } from './compare.js';
import { COMPARISONS, type Comparison } from './comparisons.js';
import { median, megabytes, printHeadings, printRow, quantile, whole } from './figures.js';
import { START_UPS, timeStarts, type StartUp } from './start-ups.js';

const { values, positionals: ids } = parseArgs({
  allowPositionals: true,
  options: {
    pairs: { type: 'string', default: '1' },
    rounds: { type: 'string', default: '21' },
    'warm-up': { type: 'string', default: '8' },
    starts: { type: 'string', default: '3' },
  },
});

function count(option: keyof typeof values): number {
  if (/^[1-9]\d*$/.test(values[option])) return Number(values[option]);
  throw new Error(`--${option} is "${values[option]}". Give a whole number above 0.`);
}

const effort = { pairs: count('pairs'), rounds: count('rounds'), warmUpMs: count('warm-up') * 1000 };
const starts = count('starts');

const known = [...COMPARISONS, ...START_UPS].map(({ id }) => id);
const unknown = ids.find((id) => !known.includes(id));
if (unknown !== undefined) throw new Error(`There is no row "${unknown}". The rows are ${known.join(', ')}.`);
const isChosen = ({ id }: { id: string }) => ids.length === 0 || ids.includes(id);

async function printComparison(comparison: Comparison): Promise<void> {
  const sides = await compare(comparison, effort);
  const ratios = sides[0].rounds.map(({ rate }, round) => rate / sides[1].rounds[round]!.rate);
  const [low, middle, high] = [0.25, 0.5, 0.75].map((share) => quantile(ratios, share).toFixed(2));
  const both = (figure: (side: Measured) => string) => sides.map(figure).join(' / ');
  printRow(
    comparison.name,
    middle!,
    `${low}–${high}`,
    comparison.target,
    both(({ rounds }) => whole(median(rounds.map(({ rate }) => rate)))),
    both(({ rounds }) =>
      quantile(
        rounds.flatMap(({ latenciesMs }) => latenciesMs),
        0.99,
      ).toFixed(1),
    ),
    both(({ rounds }) => whole(median(rounds.map(({ cpuMicros }) => cpuMicros)))),
    comparison.onRedis ? both(({ roundTrips }) => roundTrips!.join(', ')) : '',
  );
}

async function printStartUp(startUp: StartUp): Promise<void> {
  const runs = await timeStarts(startUp, starts);
  const seconds = (figure: 'startupMs' | 'processMs', share: number) =>
    (
      quantile(
        runs.map((run) => run[figure]),
        share,
      ) / 1000
    ).toFixed(2);
  printRow(
    startUp.name,
    `${seconds('startupMs', 0.5)} s`,
    `${seconds('startupMs', 0)}–${seconds('startupMs', 1)} s`,
    startUp.target,
    `${seconds('processMs', 0.5)} s`,
    megabytes(median(runs.map(({ heapUsed }) => heapUsed))),
    megabytes(median(runs.map(({ rss }) => rss))),
  );
}

console.log(
  `Node ${process.version}, ${cpus().length} × ${cpus()[0]!.model}, load ${loadavg()[0]!.toFixed(1)}, ` +
    `${effort.pairs} pairs × ${effort.rounds} rounds`,
);
if (COMPARISONS.some(isChosen)) {
  const ofBoth = ['Requests a second', 'p99, ms', 'CPU, µs', 'Redis round trips'];
  printHeadings('Comparison', 'Median ratio', 'Quartiles', 'Target', ...ofBoth);
  for (const comparison of COMPARISONS.filter(isChosen)) await printComparison(comparison);
}
if (START_UPS.some(isChosen)) {
  printHeadings('Application', 'Start-up', 'Range', 'Target', 'With imports', 'Heap', 'Resident');
  for (const startUp of START_UPS.filter(isChosen)) await printStartUp(startUp);
}
