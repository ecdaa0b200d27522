import type { FastifyRequest } from 'fastify';
import { isObject, type Bag } from '../support/classes.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import { RequestSession } from './request-session.js';

/** What @fastify/session puts on the request. Its values are its own properties. */
interface FastifySession extends Bag {
  readonly sessionId: string;
  regenerate(): Promise<void>;
}

/** Written so that a host with `saveUninitialized: false` keeps a session that only holds tokens. */
const MARK = 'nestjs-actions';
const SIGNED_ID = /=(?:s%3A)?([\w-]{32})\.[\w%+/]{43}/;
const NOT_VALUES = new Set(['cookie', MARK]);

export function hasHostSession(request: FastifyRequest): boolean {
  const { session } = request as { session?: unknown };
  return isObject(session) && typeof session.sessionId === 'string';
}

/** The host's session, so that a login is shared. Tokens stay in our store, which takes them atomically. */
export class HostSession extends RequestSession {
  readonly failure = undefined;
  protected readonly settledId = undefined;
  #renew = false;
  readonly #firstId = this.#host?.sessionId ?? '';

  // Looked up each time, since the host replaces the object when it regenerates or destroys it.
  get #host(): FastifySession | undefined {
    return (this.request as { session?: FastifySession | null }).session ?? undefined;
  }

  get presentedId(): string | undefined {
    return this.request.headers.cookie === undefined ? undefined : (this.#endedId ?? this.#firstId);
  }

  get alive(): boolean {
    return this.#endedId === undefined;
  }

  /** The id in a cookie that the host did not take up. A reply may be kept under it, as after a login. */
  get #endedId(): string | undefined {
    const { cookie = '' } = this.request.headers;
    return cookie.includes(this.#firstId) ? undefined : SIGNED_ID.exec(cookie)?.[1];
  }

  get<T = unknown>(key: string): T | undefined {
    const value = this.has(key) ? this.#host![key] : undefined;
    this.hasLentObject ||= isObject(value);
    return value as T | undefined;
  }

  set(key: string, value: unknown): void {
    const host = this.#host;
    if (host === undefined) throw new Error(`The session cannot store "${key}": the host has destroyed it.`);
    if (key in host && !this.has(key))
      throw new Error(`The session cannot store "${key}": @fastify/session uses that name.`);
    this.hasLentObject ||= isObject(value);
    host[key] = value;
  }

  has(key: string): boolean {
    this.consulted = true;
    return !NOT_VALUES.has(key) && Object.hasOwn(this.#host ?? {}, key);
  }

  delete(key: string): void {
    if (this.has(key)) delete this.#host![key];
  }

  keys(): string[] {
    this.consulted = true;
    return Object.keys(this.#host ?? {}).filter((key) => !NOT_VALUES.has(key));
  }

  borrow(key: string): () => void {
    const value = this.get(key);
    this.delete(key);
    return () => {
      if (this.#host !== undefined && !this.#renew && !this.has(key)) this.set(key, value);
    };
  }

  create(): void {
    if (this.#host !== undefined) this.#host[MARK] = true;
  }

  regenerate(): void {
    this.#renew = true;
  }

  invalidate(): void {
    this.clear();
    this.#renew = true;
  }

  protected save(): MaybePromise<string | undefined> {
    const host = this.#host;
    if (!this.#renew || host === undefined) return host?.sessionId;
    this.#renew = false;
    const values = this.keys().map((key) => [key, host[key]] as const);
    return this.withStore(async () => {
      await this.config.store.destroySession(host.sessionId);
      await host.regenerate();
      for (const [key, value] of values) this.set(key, value);
      this.create();
      return this.#host?.sessionId;
    });
  }
}
