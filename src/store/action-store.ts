import type { MaybePromise } from '../support/maybe-promise.js';

/** What one request changed in a session. Keys that it does not name stay as they are. */
export interface SessionChanges {
  /** Without it, a session that has expired or was destroyed stays gone and nothing is written. */
  readonly create: boolean;
  /** The session comes from `regenerate()`, as at a login. A store that has to drop sessions drops these last. */
  readonly regenerated?: boolean;
  readonly set: ReadonlyMap<string, string>;
  readonly remove: readonly string[];
}

/**
 * - `taken`: the token was live, and this caller alone spent it.
 * - `unknown`: never issued, expired, or spent with no reply kept.
 * - `pending`: spent by a request that has not kept its reply yet.
 * - `{ reply }`: spent, and this is what the first request answered.
 */
export type TokenOutcome = 'taken' | 'unknown' | 'pending' | { readonly reply: string };

export interface TokenPolicy {
  readonly lifetimeMs: number;
  /** The most live tokens, and the most kept replies, of one session. The oldest go first. */
  readonly perSession: number;
}

/**
 * Where sessions, tokens and replies live. Values are opaque strings. A method that cannot do its
 * work throws or rejects, promptly, and the request gets a 503.
 */
export interface ActionStore {
  /** The session's values, in a map that later writes leave alone. Restarts its idle time. */
  readSession(id: string, idleMs: number): MaybePromise<ReadonlyMap<string, string> | undefined>;
  /** Atomic. A session exists from its creation, even with no values. */
  writeSession(id: string, changes: SessionChanges, idleMs: number): MaybePromise<void>;
  /** Drops the values and live tokens. Claims and kept replies stay, so a doubled login still replays. */
  destroySession(id: string): MaybePromise<void>;

  /** The id need not be a session of this store: the host may keep its own. */
  addTokens(id: string, tokens: readonly string[], policy: TokenPolicy): MaybePromise<void>;
  /**
   * Spends a token in one atomic step. With `claim`, the same step marks it `pending` until
   * `keepReply`; without, a spent token is always `unknown`.
   */
  takeToken(id: string, token: string, claim: boolean, policy: TokenPolicy): MaybePromise<TokenOutcome>;
  /** Settles a claim. With no reply, the token becomes `unknown`. Does nothing if the claim is gone. */
  keepReply(id: string, token: string, reply: string | undefined, policy: TokenPolicy): MaybePromise<void>;

  /** Called once at start-up. An unreachable server is no error here; a missing package is. */
  open?(): MaybePromise<void>;
  /** Called after the last request has finished. Closes only what the store itself opened. */
  close?(): MaybePromise<void>;
}
