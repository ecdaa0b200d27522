import type { FastifyReply, FastifyRequest } from 'fastify';
import { Session } from '../action/scope.js';
import { storeUnavailable } from '../support/errors.js';
import { adopt, andThen, attempt, type MaybePromise } from '../support/maybe-promise.js';
import { remember } from '../support/memo.js';
import { randomId } from '../support/random.js';
import { detached } from '../support/text.js';
import type { ActionStore, TokenOutcome, TokenPolicy } from './action-store.js';
import type { CookieConfig } from './session-cookie.js';
import type { ValueCodec } from './value-codec.js';

export interface SessionConfig extends CookieConfig {
  readonly store: ActionStore;
  readonly codec: ValueCodec;
  readonly idleMs: number;
  readonly tokens: TokenPolicy;
}

const TOKEN_BYTES = 18;
const LONGEST_TOKEN = 300;

export function newToken(): string {
  return randomId(TOKEN_BYTES);
}

export function looksLikeToken(value: string): boolean {
  return /^[\w-]{24}$/.test(value);
}

export function storedToken(name: string, value: string): string {
  return detached(`${name}:${value}`.slice(0, LONGEST_TOKEN));
}

/** A token that the store made live as it read the session, before any form asked for it. */
export interface SpareToken {
  readonly id: string;
  readonly name: string;
  readonly value: string;
  readonly stored: string;
}

function unavailable(error: unknown): never {
  throw storeUnavailable(error);
}

/** A session for the length of one request, with its form tokens. */
export abstract class RequestSession extends Session {
  /** The reply may depend on what is in the session. */
  consulted = false;
  /** The reply carries a token or the session's cookie, which no other client may be given. */
  revealed = false;
  /** Whether code may hold one of its objects, and so change it in place. */
  hasLentObject = false;
  /** What a POST from another site wrote, and the visitor's own session did not take. */
  droppedKeys: readonly string[] | undefined;
  protected spare: SpareToken | undefined;
  #issued: Map<string, string> | undefined;
  #unsavedTokens: string[] | undefined;
  #lost = false;

  constructor(
    protected readonly config: SessionConfig,
    protected readonly request: FastifyRequest,
    protected readonly reply: FastifyReply,
  ) {
    super();
  }

  /** The id under which the client's tokens are kept; undefined when it sent no cookie. */
  abstract get presentedId(): string | undefined;
  /** Why the store could not be read. Any use of the session then gives a 503. */
  abstract get failure(): { readonly cause: unknown } | undefined;
  /** Whether the presented id is of a live session, whose tokens may still be spent. */
  abstract get alive(): boolean;
  /** Makes sure that the client will have a session. */
  abstract create(): void;
  /** Deletes the key, and gives a function that undoes that, unless the key has been set or the session ended since. */
  abstract borrow(key: string): () => void;
  /** The id that the session has and will keep, if that is known before it is saved. */
  protected abstract get settledId(): string | undefined;
  /** Writes this request's changes, and gives the id that the session has from now on. */
  protected abstract save(): MaybePromise<string | undefined>;

  /** For the library's own keys, which it looks for on every request: finding nothing is no use of the session. */
  recall<T>(key: string): T | undefined {
    const { consulted } = this;
    const value = this.get<T>(key);
    if (value === undefined) this.consulted = consulted;
    return value;
  }

  /** As in Struts, the forms of one page share the token of a name. */
  issueToken(name: string): string {
    this.create();
    this.revealed = true;
    return remember((this.#issued ??= new Map<string, string>()), name, () => {
      const value = this.spare?.name === name ? this.spare.value : newToken();
      this.restoreToken(storedToken(name, value));
      return value;
    });
  }

  hasIssued(name: string): boolean {
    return this.#issued?.has(name) === true;
  }

  /** Makes a token live, with the next commit. */
  restoreToken(token: string): void {
    (this.#unsavedTokens ??= []).push(token);
  }

  takeToken(id: string, token: string, claim: boolean): MaybePromise<TokenOutcome> {
    const { store, tokens } = this.config;
    if (this.alive) return this.withStore(() => store.takeToken(id, token, claim, tokens));
    if (!claim) return 'unknown';
    // The first request may have ended this session, as a login does; its reply is still kept.
    return this.withStore(async () => {
      await store.destroySession(id);
      return store.takeToken(id, token, claim, tokens);
    });
  }

  /** Saves what has changed since the last call. After a failure nothing more is tried, so that the error can be sent. */
  commit(): MaybePromise<void> {
    if (this.#lost) return undefined;
    return attempt(
      () => this.#saveAll(),
      (error) => {
        this.#lost = true;
        throw error;
      },
    );
  }

  /** Any failure of the work is the store's, and a 503. */
  withStore<T>(work: () => MaybePromise<T>): MaybePromise<T> {
    return attempt(() => adopt(work()), unavailable);
  }

  #saveAll(): MaybePromise<void> {
    const id = this.settledId;
    const saved = this.save();
    if (!(saved instanceof Promise)) return this.#saveTokens(saved);
    if (id === undefined) return andThen(saved, (given) => this.#saveTokens(given));
    // Sent together, they take one round trip.
    const tokensSaved = attempt(
      () => this.#saveTokens(id),
      (error) => Promise.reject(error),
    );
    return Promise.all([saved, tokensSaved]).then(() => undefined);
  }

  #saveTokens(id: string | undefined): MaybePromise<void> {
    if (id === undefined) return undefined;
    const { store, tokens: policy } = this.config;
    const spare = this.spare?.id === id ? this.spare : undefined;
    const tokens = this.#unsavedTokens?.filter((token) => token !== spare?.stored) ?? [];
    this.spare = this.#unsavedTokens = undefined;
    const added = tokens.length === 0 ? undefined : this.withStore(() => store.addTokens(id, tokens, policy));
    if (spare === undefined || this.hasIssued(spare.name)) return added;
    // Left there, unused ones would in time push out the tokens of forms that are still open.
    return andThen(added, () =>
      this.withStore(async () => void (await store.takeToken(id, spare.stored, false, policy))),
    );
  }
}
