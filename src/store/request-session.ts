import type { FastifyReply, FastifyRequest } from 'fastify';
import { Session } from '../action/scope.js';
import { storeUnavailable } from '../support/errors.js';
import { andThen, attempt, type MaybePromise } from '../support/maybe-promise.js';
import { remember } from '../support/memo.js';
import { randomId } from '../support/random.js';
import { detached } from '../support/text.js';
import type { ActionStore, TokenOutcome, TokenPolicy } from './action-store.js';
import type { ValueCodec } from './value-codec.js';

export interface SessionConfig {
  readonly store: ActionStore;
  readonly codec: ValueCodec;
  readonly cookieName: string;
  readonly idleMs: number;
  readonly secure: boolean | undefined;
  readonly tokens: TokenPolicy;
}

const TOKEN_BYTES = 18;

function unavailable(error: unknown): never {
  throw storeUnavailable(error);
}

/** A session for the length of one request, with its form tokens. */
export abstract class RequestSession extends Session {
  #issued: Map<string, string> | undefined;
  #restored: string | undefined;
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
  /** False when the store could not be read. Any use of the session then gives a 503. */
  abstract get available(): boolean;
  /** Makes sure that the client will have a session. */
  abstract create(): void;
  /** Writes this request's changes, and gives the id that the session has from now on. */
  protected abstract save(): MaybePromise<string | undefined>;
  /** Whether the presented id is of a live session, whose tokens may still be spent. */
  abstract get alive(): boolean;

  /** As in Struts, the forms of one page share the token of a name. */
  issueToken(name: string): string {
    this.create();
    return remember((this.#issued ??= new Map<string, string>()), name, () => randomId(TOKEN_BYTES));
  }

  /** Makes a spent token live again, with the next commit. */
  restoreToken(token: string): void {
    this.#restored = token;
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
      () => andThen(this.save(), (id) => this.#saveTokens(id)),
      (error) => {
        this.#lost = true;
        throw error;
      },
    );
  }

  protected withStore<T>(work: () => MaybePromise<T>): MaybePromise<T> {
    return attempt(work, unavailable);
  }

  #saveTokens(id: string | undefined): MaybePromise<void> {
    if (id === undefined || (this.#issued ?? this.#restored) === undefined) return undefined;
    const tokens = [...(this.#issued ?? [])].map(([name, value]) => storedToken(name, value));
    if (this.#restored !== undefined) tokens.push(this.#restored);
    this.#issued = this.#restored = undefined;
    return this.withStore(() => this.config.store.addTokens(id, tokens, this.config.tokens));
  }
}

export function storedToken(name: string, value: string): string {
  return detached(`${name}:${value}`);
}
