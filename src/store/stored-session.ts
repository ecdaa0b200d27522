import { isObject } from '../support/classes.js';
import { storeUnavailable } from '../support/errors.js';
import { adopt, attempt, andThen, type MaybePromise } from '../support/maybe-promise.js';
import { isCrossSite, isSafe } from '../support/request-kinds.js';
import type { TokenOutcome } from './action-store.js';
import { RequestSession, newToken, storedToken } from './request-session.js';
import { newSessionId, presentedIds, setSessionCookie, type CookieKind } from './session-cookie.js';
import { FLASH_KEY, applicationKeys } from './session-keys.js';
import { OPEN_SESSION, isSessionOpener, type SessionOpener } from './session-opener.js';

type Values = ReadonlyMap<string, string>;

/** A value in use, with the text that it had, to tell whether it was changed in place. */
interface Held {
  readonly value: unknown;
  readonly text: string | undefined;
}

/** What a request is expected to do with tokens. */
export interface TokenForecast {
  /** The token that it is going to spend. */
  readonly spends?: string | undefined;
  /** The name of the one that its page is likely to need. */
  readonly issues?: string | undefined;
}

/** The library's own session: a cookie, and values that are written by key. */
export class StoredSession extends RequestSession {
  #presentedId: string | undefined;
  /** The id in the store. One that the store does not know is never adopted. */
  #id: string | undefined;
  #retiredId: string | undefined;
  /** Of a session that a POST from another site started, beside the one that the client had. */
  #returnId: string | undefined;
  #wanted = false;
  #renewal: 'regenerated' | 'invalidated' | undefined;
  #failure: { cause: unknown } | undefined;
  #stored: Values | undefined;
  #takenAhead: { readonly token: string; readonly outcome: TokenOutcome } | undefined;
  readonly #held = new Map<string, Held>();
  readonly #removed = new Set<string>();

  /**
   * A failure waits for the first use, so that pages which need no state still work.
   * @param forecast Lets the store see to the request's tokens in the same round trip.
   */
  load(cookieHeader: string, forecast: () => TokenForecast): MaybePromise<void> {
    const { store } = this.config;
    const { main, return: returned } = presentedIds(cookieHeader, this.config);
    this.#presentedId = main ?? returned;
    const read = (): MaybePromise<void> => {
      if (returned !== undefined) return this.#reconcile(main, returned);
      if (main === undefined) return undefined;
      if (isSessionOpener(store)) return this.#readWithTokens(store, main, forecast());
      return andThen(this.#read(main), (stored) => this.#open(main, stored));
    };
    return attempt(read, (cause) => void (this.#failure = { cause }));
  }

  get presentedId(): string | undefined {
    this.#check();
    return this.#presentedId;
  }

  get failure(): { cause: unknown } | undefined {
    return this.#failure;
  }

  get alive(): boolean {
    return this.#stored !== undefined;
  }

  protected get settledId(): string | undefined {
    return this.#id;
  }

  get<T = unknown>(key: string): T | undefined {
    if (!this.has(key)) return undefined;
    if (!this.#held.has(key)) {
      const text = this.#stored!.get(key)!;
      const value = this.config.codec.decode(text);
      this.hasLentObject ||= isObject(value);
      this.#held.set(key, { value, text });
    }
    return this.#held.get(key)!.value as T;
  }

  set(key: string, value: unknown): void {
    this.create();
    this.hasLentObject ||= isObject(value);
    this.#removed.delete(key);
    this.#held.set(key, { value, text: undefined });
  }

  has(key: string): boolean {
    this.#check();
    this.consulted = true;
    return this.#held.has(key) || (this.#stored?.has(key) === true && !this.#removed.has(key));
  }

  delete(key: string): void {
    this.#check();
    this.#held.delete(key);
    this.#removed.add(key);
  }

  keys(): string[] {
    this.#check();
    this.consulted = true;
    return [...new Set([...(this.#stored?.keys() ?? []), ...this.#held.keys()])].filter((key) =>
      this.has(key),
    );
  }

  borrow(key: string): () => void {
    const held = this.#held.get(key);
    this.delete(key);
    // Not set again: a write could bring back what another request has used up meanwhile.
    return () => {
      if (this.#renewal !== 'invalidated' && this.#removed.delete(key) && held !== undefined)
        this.#held.set(key, held);
    };
  }

  create(): void {
    this.#check();
    this.#wanted = true;
  }

  regenerate(): void {
    this.create();
    this.#retiredId ??= this.#id;
    this.#id = undefined;
    this.#renewal = 'regenerated';
  }

  invalidate(): void {
    this.regenerate();
    this.clear();
    this.#wanted = false;
    this.#renewal = 'invalidated';
  }

  override takeToken(id: string, token: string, claim: boolean): MaybePromise<TokenOutcome> {
    const ahead = this.#takenAhead;
    if (ahead?.token === token) {
      this.#takenAhead = undefined;
      return ahead.outcome;
    }
    const other = this.#returnId;
    const outcome = super.takeToken(id, token, claim);
    if (other === undefined || other === id) return outcome;
    return andThen(outcome, (first) => (first === 'unknown' ? super.takeToken(other, token, claim) : first));
  }

  override commit(): MaybePromise<void> {
    // The request was stopped before it came to spend its token.
    if (this.#takenAhead?.outcome === 'taken' && this.#id === this.#presentedId)
      this.restoreToken(this.#takenAhead.token);
    this.#takenAhead = undefined;
    return super.commit();
  }

  protected save(): MaybePromise<string | undefined> {
    const retired = this.#retiredId;
    this.#retiredId = undefined;
    if (retired === undefined) return this.#write();
    return andThen(this.#write(), (id) =>
      andThen(
        this.withStore(() => this.config.store.destroySession(retired)),
        () => {
          if (id === undefined) this.#setCookie('main', undefined);
          return id;
        },
      ),
    );
  }

  #read(id: string): MaybePromise<Values | undefined> {
    return adopt(this.config.store.readSession(id, this.config.idleMs));
  }

  #open(id: string, stored: Values | undefined): void {
    this.#stored = stored;
    if (stored !== undefined) this.#id = this.#presentedId = id;
  }

  async #readWithTokens(store: SessionOpener, id: string, { spends, issues }: TokenForecast): Promise<void> {
    if ((spends ?? issues) === undefined) return this.#open(id, await this.#read(id));
    const value = newToken();
    const spare =
      issues === undefined ? undefined : { id, name: issues, value, stored: storedToken(issues, value) };
    const { idleMs, tokens } = this.config;
    const opened = await store[OPEN_SESSION](id, idleMs, { take: spends, add: spare?.stored }, tokens);
    if (opened === undefined) return;
    this.#open(id, opened.values);
    this.spare = spare;
    if (spends !== undefined)
      this.#takenAhead = { token: spends, outcome: opened.taken ? 'taken' : 'unknown' };
  }

  /** Only messages pass from one session to the other. More would let another site write into a signed-in session. */
  async #reconcile(main: string | undefined, returned: string): Promise<void> {
    const own = main === undefined ? undefined : await this.#read(main);
    const other = await this.#read(returned);
    const lost = applicationKeys(other);
    this.#setCookie('return', undefined);
    if (
      other !== undefined &&
      (own === undefined || (lost.length > 0 && applicationKeys(own).length === 0))
    ) {
      this.#setCookie('main', returned);
      return this.#open(returned, other);
    }
    if (own !== undefined) this.#open(main!, own);
    if (other === undefined) return;
    this.#returnId = returned;
    if (other.has(FLASH_KEY)) this.set(FLASH_KEY, this.config.codec.decode(other.get(FLASH_KEY)!));
    if (lost.length > 0) this.droppedKeys = lost;
  }

  #write(): MaybePromise<string | undefined> {
    const create = this.#id === undefined;
    if (create ? !this.#wanted : this.#held.size + this.#removed.size === 0) return this.#id;
    const { store, codec, idleMs } = this.config;
    const set = new Map(create ? this.#stored : undefined);
    const remove = [...this.#removed];
    for (const key of remove) set.delete(key);
    for (const [key, { value, text }] of this.#held) {
      if (text !== undefined && !isObject(value)) {
        if (create) set.set(key, text);
        continue;
      }
      const now = codec.encode(key, value);
      // The old text is encoded afresh, since a class that has gained a field would otherwise look changed.
      const isSame = text !== undefined && (now === text || now === codec.encode(key, codec.decode(text)));
      if (create || !isSame) set.set(key, now);
      this.#held.set(key, { value, text: now });
    }
    if (!create && set.size + remove.length === 0) return this.#id;
    const id = this.#id ?? newSessionId();
    const regenerated = create && this.#renewal === 'regenerated';
    const written = this.withStore(() =>
      store.writeSession(id, { create, regenerated, set, remove }, idleMs),
    );
    return andThen(written, () => {
      if (create) this.#setCookie(this.#mayHaveAnother() ? 'return' : 'main', id);
      if (remove.length > 0) this.#forget(remove);
      return (this.#id = id);
    });
  }

  /** Whether the browser may have withheld a session that the action did not ask to replace. */
  #mayHaveAnother(): boolean {
    const { request } = this;
    if (this.#presentedId !== undefined || this.#renewal !== undefined || isSafe(request)) return false;
    return isCrossSite(request) || (request.headers.origin === 'null' && !request.headers['sec-fetch-site']);
  }

  #forget(keys: readonly string[]): void {
    const stored = new Map(this.#stored);
    for (const key of keys) if (this.#removed.delete(key)) stored.delete(key);
    if (this.#stored !== undefined) this.#stored = stored;
  }

  #setCookie(kind: CookieKind, id: string | undefined): void {
    this.revealed = true;
    setSessionCookie(this.reply, this.config, kind, id);
  }

  #check(): void {
    if (this.#failure !== undefined) throw storeUnavailable(this.#failure.cause);
  }
}
