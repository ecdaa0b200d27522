import { Logger } from '@nestjs/common';
import { logThrottled } from '../support/throttled-log.js';
import type { ActionStore, SessionChanges, TokenOutcome, TokenPolicy } from './action-store.js';
import { RankedCache, type Ranked } from './ranked-cache.js';
import { applicationKeys } from './session-keys.js';

export interface MemoryStoreOptions {
  /** @default 20000 */
  readonly maxSessions?: number;
  /** @default 64 MB */
  readonly maxBytes?: number;
}

// What is dropped first when the store is full. Each rank is harder for anonymous traffic to reach.
const REPLIES = 0;
/** Holds only tokens, a locale or messages. */
const GUEST = 1;
/** Holds values of the application, but its cookie has never come back. */
const NEWCOMER = 2;
const REGULAR = 3;
/** Has been through `regenerate()`, as at a login. */
const SIGNED_IN = 4;

interface Expiring {
  readonly expires: number;
  readonly reply?: string;
}

/** A session with its live tokens; or, at the rank `REPLIES`, its claims, which are tokens with no reply yet. */
interface Entry extends Ranked {
  values: ReadonlyMap<string, string> | undefined;
  idleUntil: number;
  readonly tokens: Map<string, Expiring>;
}

/** What V8 spends on an entry, and on an item in one of its maps, beside the text. */
const ENTRY_BYTES = 600;
const ITEM_BYTES = 100;

function newEntry(rank: number): Entry {
  return { rank, bytes: 0, expires: 0, values: undefined, idleUntil: 0, tokens: new Map() };
}

function weigh({ rank, values, tokens }: Entry): number {
  let bytes = ENTRY_BYTES + tokens.size * 2 * ITEM_BYTES;
  for (const [key, value] of values ?? []) bytes += ITEM_BYTES + 2 * (key.length + value.length);
  if (rank === REPLIES) for (const { reply } of tokens.values()) bytes += 2 * (reply?.length ?? 0);
  return bytes;
}

/** The maps are in order of expiry, so only their start needs a look. */
function trim(items: Map<string, Expiring>, most: number, now: number): void {
  for (const [key, { expires }] of items) {
    if (expires > now && items.size <= most) return;
    items.delete(key);
  }
}

function addToken(entry: Entry, token: string, { lifetimeMs, perSession }: TokenPolicy): void {
  const now = Date.now();
  entry.tokens.delete(token);
  entry.tokens.set(token, { expires: now + lifetimeMs });
  trim(entry.tokens, perSession, now);
  // The tokens of a session of ours end with it.
  if (entry.values === undefined) entry.expires = now + lifetimeMs;
}

const repliesKey = (id: string): string => `${id} replies`;

/** Only live tokens are held, so losing an entry can refuse a token but never revive one. */
class MemoryStore implements ActionStore {
  readonly #entries: RankedCache<Entry>;
  readonly #maxBytes: number;

  constructor({ maxSessions = 20_000, maxBytes = 64 * 1024 * 1024 }: MemoryStoreOptions) {
    for (const [name, value] of Object.entries({ maxSessions, maxBytes }))
      if (!(value >= 1)) throw new RangeError(`memoryStore(): ${name} is ${value}. Make it 1 or more.`);
    const logger = new Logger('ActionModule');
    const full =
      'The memory store is full, and dropped a session that was in use. Raise maxSessions or maxBytes.';
    this.#maxBytes = maxBytes;
    this.#entries = new RankedCache(SIGNED_IN + 1, { entries: maxSessions, bytes: maxBytes }, ({ rank }) => {
      if (rank >= NEWCOMER) logThrottled(logger, 'warn', full);
    });
  }

  readSession(id: string, idleMs: number): ReadonlyMap<string, string> | undefined {
    const entry = this.#find(id);
    if (entry?.values === undefined) return undefined;
    entry.expires = entry.idleUntil = Date.now() + idleMs;
    if (entry.rank === NEWCOMER) this.#entries.put(id, entry, REGULAR, entry.bytes);
    return entry.values;
  }

  writeSession(id: string, { create, regenerated, set, remove }: SessionChanges, idleMs: number): void {
    const entry = this.#find(id) ?? newEntry(GUEST);
    if (entry.values === undefined && !create) return;
    const values = new Map(entry.values);
    for (const key of remove) values.delete(key);
    for (const [key, value] of set) values.set(key, value);
    const bytes = this.#checked(weigh({ ...entry, values }));
    let { rank } = entry;
    if (rank === GUEST && applicationKeys(values).length > 0) rank = create ? NEWCOMER : REGULAR;
    if (regenerated === true) rank = SIGNED_IN;
    entry.values = values;
    entry.expires = entry.idleUntil = Date.now() + idleMs;
    this.#entries.put(id, entry, rank, bytes);
  }

  destroySession(id: string): void {
    const entry = this.#entries.get(id);
    if (entry !== undefined) this.#entries.delete(id, entry);
  }

  addTokens(id: string, tokens: readonly string[], policy: TokenPolicy): void {
    const entry = this.#find(id) ?? newEntry(GUEST);
    for (const token of tokens) addToken(entry, token, policy);
    this.#entries.put(id, entry, entry.rank, this.#checked(weigh(entry)));
  }

  takeToken(id: string, token: string, claim: boolean, policy: TokenPolicy): TokenOutcome {
    const tokens = this.#entries.get(id)?.tokens;
    const now = Date.now();
    const isLive = (tokens?.get(token)?.expires ?? 0) > now;
    tokens?.delete(token);
    if (!claim) return isLive ? 'taken' : 'unknown';
    const claims = this.#entries.get(repliesKey(id)) ?? newEntry(REPLIES);
    if (isLive) {
      addToken(claims, token, policy);
      this.#entries.put(repliesKey(id), claims, REPLIES, weigh(claims));
      return 'taken';
    }
    const kept = claims.tokens.get(token);
    if (kept === undefined || kept.expires <= now) return 'unknown';
    return kept.reply === undefined ? 'pending' : { reply: kept.reply };
  }

  keepReply(id: string, token: string, reply: string | undefined): void {
    const claims = this.#entries.get(repliesKey(id));
    const claim = claims?.tokens.get(token);
    if (claims === undefined || claim === undefined) return;
    if (reply === undefined || 2 * reply.length > this.#maxBytes) claims.tokens.delete(token);
    else claims.tokens.set(token, { expires: claim.expires, reply });
    // One session's replies must not push out everybody else's.
    while (claims.tokens.size > 1 && weigh(claims) > this.#maxBytes / 8)
      trim(claims.tokens, claims.tokens.size - 1, Date.now());
    this.#entries.put(repliesKey(id), claims, REPLIES, weigh(claims));
  }

  #find(id: string): Entry | undefined {
    const entry = this.#entries.get(id);
    if (entry?.values === undefined || entry.idleUntil > Date.now()) return entry;
    this.#entries.delete(id, entry);
    return undefined;
  }

  #checked(bytes: number): number {
    if (bytes <= this.#maxBytes) return bytes;
    throw new Error(`A session of ${bytes} bytes exceeds the memory store's maxBytes.`);
  }
}

/**
 * The default store, for one process. When it is full, anonymous sessions are dropped before signed-in ones.
 *
 * @example ActionModule.forRoot({ store: memoryStore({ maxSessions: 100_000 }) })
 */
export function memoryStore(options: MemoryStoreOptions = {}): ActionStore {
  return new MemoryStore(options);
}
