import { expect, it, onTestFinished, vi } from 'vitest';
import { logThrottled } from '../../src/support/throttled-log.js';

function recorder() {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const lines: string[] = [];
  const note = (message: string) => void lines.push(message);
  return { lines, logger: { warn: note, error: note } as never };
}

it('logs the first at once, and its repeats as a count', () => {
  const { lines, logger } = recorder();
  for (let count = 0; count < 1000; count++) logThrottled(logger, 'error', 'Down.');
  expect(lines).toEqual(['Down.']);
  vi.advanceTimersByTime(10_000);
  logThrottled(logger, 'error', 'Down.');
  expect(lines).toEqual(['Down.', 'Down. (999 more within 10 s)', 'Down.']);
});

it('bounds messages that all differ, and warnings do not crowd out an error', () => {
  const { lines, logger } = recorder();
  for (let count = 0; count < 1000; count++) logThrottled(logger, 'warn', `Odd ${count}`);
  logThrottled(logger, 'error', 'Down.');
  vi.advanceTimersByTime(10_000);
  expect(lines.slice(50)).toEqual(['Down.', '950 further messages within 10 s were left out.']);
});
