import { LRUCache } from 'lru-cache';
import type { ActionStore, SessionChanges, TokenOutcome, TokenPolicy } from './action-store.js';

export interface MemoryStoreOptions {
  /** @default 20000 */
  readonly maxSessions?: number;
  /** @default 64 MB */
  readonly maxBytes?: number;
}

interface Expiring {
  readonly expires: number;
  readonly reply?: string;
}

interface Entry {
  values: ReadonlyMap<string, string> | undefined;
  idleUntil: number;
  readonly tokens: Map<string, Expiring>;
  /** A claim is an entry with no reply yet. */
  replies: Map<string, Expiring> | undefined;
}

/** What V8 spends on a session, and on an item in one of its maps, beside the text. */
const ENTRY_BYTES = 600;
const ITEM_BYTES = 100;

function weigh({ values, tokens, replies }: Entry): number {
  let bytes = ENTRY_BYTES + tokens.size * 2 * ITEM_BYTES;
  for (const [key, value] of values ?? []) bytes += ITEM_BYTES + 2 * (key.length + value.length);
  for (const { reply } of replies?.values() ?? []) bytes += 2 * ITEM_BYTES + 2 * (reply?.length ?? 0);
  return bytes;
}

/** The maps are in order of expiry, so only their start needs a look. */
function trim(items: Map<string, Expiring>, most: number): void {
  const now = Date.now();
  for (const [key, { expires }] of items) {
    if (expires > now && items.size <= most) return;
    items.delete(key);
  }
}

/** Only live tokens are held, so losing an entry can refuse a token but never revive one. */
class MemoryStore implements ActionStore {
  readonly #entries: LRUCache<string, Entry>;

  constructor({ maxSessions = 20_000, maxBytes = 64 * 1024 * 1024 }: MemoryStoreOptions) {
    this.#entries = new LRUCache({ max: maxSessions, maxSize: maxBytes });
  }

  readSession(id: string, idleMs: number): ReadonlyMap<string, string> | undefined {
    const entry = this.#find(id);
    if (entry?.values !== undefined) entry.idleUntil = Date.now() + idleMs;
    return entry?.values;
  }

  writeSession(id: string, { create, set, remove }: SessionChanges, idleMs: number): void {
    const entry = this.#findOrMake(id);
    if (entry.values === undefined && !create) return;
    const values = new Map(entry.values);
    for (const key of remove) values.delete(key);
    for (const [key, value] of set) values.set(key, value);
    this.#save(id, { ...entry, values, idleUntil: Date.now() + idleMs });
  }

  destroySession(id: string): void {
    const replies = this.#find(id)?.replies;
    if (replies === undefined) this.#entries.delete(id);
    else this.#save(id, { values: undefined, idleUntil: 0, tokens: new Map(), replies });
  }

  addTokens(id: string, tokens: readonly string[], { lifetimeMs, perSession }: TokenPolicy): void {
    const entry = this.#findOrMake(id);
    for (const token of tokens) entry.tokens.set(token, { expires: Date.now() + lifetimeMs });
    trim(entry.tokens, perSession);
    this.#save(id, entry);
  }

  takeToken(
    id: string,
    token: string,
    claim: boolean,
    { lifetimeMs, perSession }: TokenPolicy,
  ): TokenOutcome {
    const entry = this.#find(id);
    if (entry === undefined) return 'unknown';
    const now = Date.now();
    const live = entry.tokens.get(token);
    entry.tokens.delete(token);
    if (live !== undefined && live.expires > now) {
      if (claim) trim((entry.replies ??= new Map()).set(token, { expires: now + lifetimeMs }), perSession);
      return 'taken';
    }
    const kept = claim ? entry.replies?.get(token) : undefined;
    if (kept === undefined || kept.expires <= now) return 'unknown';
    return kept.reply === undefined ? 'pending' : { reply: kept.reply };
  }

  keepReply(id: string, token: string, reply: string | undefined): void {
    const entry = this.#find(id);
    const claim = entry?.replies?.get(token);
    if (entry?.replies === undefined || claim === undefined) return;
    if (reply === undefined) entry.replies.delete(token);
    else entry.replies.set(token, { expires: claim.expires, reply });
    // One session's replies must not push out everybody else.
    while (entry.replies.size > 1 && weigh(entry) > this.#entries.maxSize / 8)
      trim(entry.replies, entry.replies.size - 1);
    this.#save(id, entry);
  }

  #find(id: string): Entry | undefined {
    const entry = this.#entries.get(id);
    if (entry !== undefined && entry.idleUntil <= Date.now()) entry.values = undefined;
    return entry;
  }

  #findOrMake(id: string): Entry {
    return this.#find(id) ?? { values: undefined, idleUntil: 0, tokens: new Map(), replies: undefined };
  }

  #save(id: string, entry: Entry): void {
    const size = weigh(entry);
    if (size > this.#entries.maxSize)
      throw new Error(`A session of ${size} bytes exceeds the memory store's maxBytes.`);
    // The cache weighs an entry again only when it is a new object.
    this.#entries.set(id, { ...entry }, { size });
  }
}

/**
 * The default store, for one process. When it is full, the session used least recently is dropped.
 *
 * @example ActionModule.forRoot({ store: memoryStore({ maxSessions: 100_000 }) })
 */
export function memoryStore(options: MemoryStoreOptions = {}): ActionStore {
  return new MemoryStore(options);
}
