import type { Logger } from '@nestjs/common';
import { remember } from './memo.js';

type Level = 'warn' | 'error';

const PERIOD_MS = 10_000;
const MOST_MESSAGES = 50;

/** What one logger has said in the present period. */
class Period {
  readonly #repeats = new Map<string, { readonly level: Level; count: number }>();
  #others = 0;

  constructor(private readonly logger: Logger) {}

  log(level: Level, message: string, stack: string | undefined): void {
    const said = this.#repeats.get(message);
    if (said !== undefined) return void said.count++;
    // Warnings, which clients can cause at will, leave room for errors.
    if (this.#repeats.size >= (level === 'error' ? 2 : 1) * MOST_MESSAGES) return void this.#others++;
    this.#repeats.set(message, { level, count: 0 });
    if (stack === undefined) this.logger[level](message);
    else this.logger[level](message, stack);
  }

  close(): void {
    const span = `within ${PERIOD_MS / 1000} s`;
    for (const [message, { level, count }] of this.#repeats)
      if (count > 0) this.logger[level](`${message} (${count} more ${span})`);
    if (this.#others > 0) this.logger.warn(`${this.#others} further messages ${span} were left out.`);
  }
}

const periods = new WeakMap<Logger, Period>();

/** For what may happen on every request. The first is logged at once, and its repeats as a count. */
export function logThrottled(logger: Logger, level: Level, message: string, stack?: string): void {
  const open = (): Period => {
    const period = new Period(logger);
    setTimeout(() => {
      periods.delete(logger);
      period.close();
    }, PERIOD_MS).unref();
    return period;
  };
  remember(periods, logger, open).log(level, message, stack);
}
