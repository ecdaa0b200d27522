import { Logger } from '@nestjs/common';
import type { ParamReader } from '../support/param-reader.js';

/** Log4j's levels as Nest's. */
const LEVELS = {
  trace: 'verbose',
  debug: 'debug',
  info: 'log',
  warn: 'warn',
  error: 'error',
  fatal: 'fatal',
} as const;

type Level = keyof typeof LEVELS;

/** A logger that follows the parameters `logLevel` and `logCategory`. */
export function logAt(params: ParamReader, fallback: Level): (message: string) => void {
  const level = LEVELS[params.choice('logLevel', Object.keys(LEVELS) as Level[], fallback)];
  const logger = new Logger(params.string('logCategory') ?? 'ActionModule');
  return (message) => logger[level](message);
}
