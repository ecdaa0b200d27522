export interface SessionSettings {
  /** @default 'actions.sid' */
  readonly cookieName?: string;
  /** @default 30 minutes */
  readonly idleMs?: number;
  /** @default true on HTTPS, and when a proxy reports HTTPS */
  readonly secure?: boolean;
}

export interface TokenSettings {
  /**
   * How long a token, and a reply kept for replay, lives.
   * @default 2 hours
   */
  readonly lifetimeMs?: number;
  /**
   * How long a duplicate waits for the first request's reply.
   * @default 10 seconds
   */
  readonly replayWaitMs?: number;
}
