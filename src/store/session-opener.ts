import type { ActionStore, TokenPolicy } from './action-store.js';

/** A symbol, since a store of the user's may have any other name. */
export const OPEN_SESSION = Symbol('openSession');

/** Tokens to spend and to make live, as the store knows them. */
export interface TokenChanges {
  readonly take: string | undefined;
  readonly add: string | undefined;
}

export interface OpenedSession {
  readonly values: ReadonlyMap<string, string>;
  /** The token to take was live. */
  readonly taken: boolean;
}

/** A store across a network, which spares a request its second round trip. */
export interface SessionOpener extends ActionStore {
  /** As `readSession`, and in the same step `takeToken` and `addTokens`. Without a session, it does nothing. */
  [OPEN_SESSION](
    id: string,
    idleMs: number,
    tokens: TokenChanges,
    policy: TokenPolicy,
  ): Promise<OpenedSession | undefined>;
}

export function isSessionOpener(store: ActionStore): store is SessionOpener {
  return OPEN_SESSION in store;
}
