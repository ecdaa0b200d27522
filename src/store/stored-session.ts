import { parse as parseCookies } from 'cookie';
import type { FastifyRequest } from 'fastify';
import { isObject } from '../support/classes.js';
import { storeUnavailable } from '../support/errors.js';
import { attempt, andThen, type MaybePromise } from '../support/maybe-promise.js';
import { randomId } from '../support/random.js';
import { RequestSession } from './request-session.js';

const ID = /^[\w-]{32}$/;

export function newSessionId(): string {
  return randomId(24);
}

/** A value in use, with the text that it had, to tell whether it was changed in place. */
interface Held {
  readonly value: unknown;
  readonly text: string | undefined;
}

/** Believing a proxy here needs no trust: a false claim only makes the liar's own cookie stricter. */
function isHttps({ protocol, headers }: FastifyRequest): boolean {
  return (
    protocol === 'https' ||
    /^\s*https\b/i.test(String(headers['x-forwarded-proto'] ?? '')) ||
    /^[^,]*\bproto="?https\b/i.test(headers.forwarded ?? '')
  );
}

/** The library's own session: a cookie, and values that are written by key. */
export class StoredSession extends RequestSession {
  #presentedId: string | undefined;
  /** The id in the store. One that the store does not know is never adopted. */
  #id: string | undefined;
  #retiredId: string | undefined;
  #wanted = false;
  #failure: { cause: unknown } | undefined;
  #stored: ReadonlyMap<string, string> | undefined;
  readonly #held = new Map<string, Held>();
  readonly #removed = new Set<string>();

  /** A failure waits for the first use, so that pages which need no state still work. */
  load(cookieHeader: string): MaybePromise<void> {
    const { store, cookieName, idleMs } = this.config;
    const id = parseCookies(cookieHeader)[cookieName];
    if (id === undefined || !ID.test(id)) return undefined;
    this.#presentedId = id;
    const found = (stored: ReadonlyMap<string, string> | undefined): void => {
      this.#stored = stored;
      if (stored !== undefined) this.#id = id;
    };
    return attempt(
      () => andThen(store.readSession(id, idleMs), found),
      (cause) => void (this.#failure = { cause }),
    );
  }

  get presentedId(): string | undefined {
    this.#check();
    return this.#presentedId;
  }

  get available(): boolean {
    return this.#failure === undefined;
  }

  get alive(): boolean {
    return this.#stored !== undefined;
  }

  get<T = unknown>(key: string): T | undefined {
    if (!this.has(key)) return undefined;
    if (!this.#held.has(key)) {
      const { codec } = this.config;
      const stored = this.#stored!.get(key)!;
      const value = codec.decode(stored);
      // Encoded afresh, since a class that has gained a field would otherwise look changed.
      this.#held.set(key, { value, text: isObject(value) ? codec.encode(key, value) : stored });
    }
    return this.#held.get(key)!.value as T;
  }

  set(key: string, value: unknown): void {
    this.create();
    this.#removed.delete(key);
    this.#held.set(key, { value, text: undefined });
  }

  has(key: string): boolean {
    this.#check();
    return this.#held.has(key) || (this.#stored?.has(key) === true && !this.#removed.has(key));
  }

  delete(key: string): void {
    this.#check();
    this.#held.delete(key);
    this.#removed.add(key);
  }

  keys(): string[] {
    this.#check();
    return [...new Set([...(this.#stored?.keys() ?? []), ...this.#held.keys()])].filter((key) =>
      this.has(key),
    );
  }

  create(): void {
    this.#check();
    this.#wanted = true;
  }

  regenerate(): void {
    this.create();
    this.#retiredId ??= this.#id;
    this.#id = undefined;
  }

  invalidate(): void {
    this.regenerate();
    this.clear();
    this.#wanted = false;
  }

  protected save(): MaybePromise<string | undefined> {
    const retired = this.#retiredId;
    this.#retiredId = undefined;
    if (retired === undefined) return this.#write();
    return andThen(this.#write(), (id) =>
      andThen(
        this.withStore(() => this.config.store.destroySession(retired)),
        () => {
          if (id === undefined) this.#setCookie('', '; Max-Age=0');
          return id;
        },
      ),
    );
  }

  #write(): MaybePromise<string | undefined> {
    const create = this.#id === undefined;
    if (create && !this.#wanted) return undefined;
    const { store, codec, idleMs } = this.config;
    const set = new Map(create ? this.#stored : undefined);
    for (const key of this.#removed) set.delete(key);
    for (const [key, { value, text }] of this.#held) {
      if (text !== undefined && !isObject(value)) continue;
      const now = codec.encode(key, value);
      if (now !== text) set.set(key, now);
      this.#held.set(key, { value, text: now });
    }
    if (!create && set.size + this.#removed.size === 0) return this.#id;
    const id = this.#id ?? newSessionId();
    const written = this.withStore(() =>
      store.writeSession(id, { create, set, remove: [...this.#removed] }, idleMs),
    );
    return andThen(written, () => {
      if (create) this.#setCookie(id, '');
      if (this.#removed.size > 0) this.#forgetRemoved();
      return (this.#id = id);
    });
  }

  #forgetRemoved(): void {
    if (this.#stored !== undefined)
      this.#stored = new Map([...this.#stored].filter(([key]) => !this.#removed.has(key)));
    this.#removed.clear();
  }

  #setCookie(value: string, more: string): void {
    const { cookieName, secure = isHttps(this.request) } = this.config;
    this.reply.header(
      'set-cookie',
      `${cookieName}=${value}; Path=/; HttpOnly; SameSite=Lax${secure ? '; Secure' : ''}${more}`,
    );
  }

  #check(): void {
    if (this.#failure !== undefined) throw storeUnavailable(this.#failure.cause);
  }
}
