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
const NOT_VALUES = new Set(['cookie', MARK]);

export function hasHostSession(request: FastifyRequest): boolean {
  const { session } = request as { session?: unknown };
  return isObject(session) && typeof session.sessionId === 'string';
}

/** The host's session, so that a login is shared. Tokens stay in our store, which takes them atomically. */
export class HostSession extends RequestSession {
  readonly available = true;
  readonly alive = true;
  #renew = false;

  // Looked up each time, since the host replaces the object when it regenerates or destroys it.
  get #host(): FastifySession | undefined {
    return (this.request as { session?: FastifySession | null }).session ?? undefined;
  }

  get presentedId(): string | undefined {
    return this.request.headers.cookie === undefined ? undefined : this.#host?.sessionId;
  }

  get<T = unknown>(key: string): T | undefined {
    return this.has(key) ? (this.#host![key] as T) : undefined;
  }

  set(key: string, value: unknown): void {
    const host = this.#host;
    if (host === undefined) throw new Error(`The session cannot store "${key}": the host has destroyed it.`);
    if (key in host && !this.has(key))
      throw new Error(`The session cannot store "${key}": @fastify/session uses that name.`);
    host[key] = value;
  }

  has(key: string): boolean {
    return !NOT_VALUES.has(key) && Object.hasOwn(this.#host ?? {}, key);
  }

  delete(key: string): void {
    if (this.has(key)) delete this.#host![key];
  }

  keys(): string[] {
    return Object.keys(this.#host ?? {}).filter((key) => !NOT_VALUES.has(key));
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
