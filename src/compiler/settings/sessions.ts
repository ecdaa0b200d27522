import type { ParamReader } from '../../support/param-reader.js';
import { positive } from './values.js';

export interface SessionCookieConfig {
  readonly cookieName: string;
  readonly idleMs: number;
  readonly secure: boolean | undefined;
}

export interface TokensConfig {
  readonly lifetimeMs: number;
  readonly replayWaitMs: number;
}

const MINUTE = 60_000;

export function readSession(params: ParamReader): SessionCookieConfig {
  const cookieName = params.string('cookieName') ?? 'actions.sid';
  if (!/^[\w.-]+$/.test(cookieName))
    throw new Error(`cookieName is "${cookieName}". Use only letters, digits, dots and dashes.`);
  const secure = params.raw('secure') === undefined ? undefined : params.boolean('secure', false);
  return { cookieName, idleMs: positive(params, 'idleMs', 30 * MINUTE), secure };
}

export function readTokens(params: ParamReader): TokensConfig {
  return {
    lifetimeMs: positive(params, 'lifetimeMs', 120 * MINUTE),
    replayWaitMs: positive(params, 'replayWaitMs', 10_000),
  };
}
