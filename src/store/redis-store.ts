import { ConfigurationError, messageOf } from '../support/errors.js';
import type { ActionStore, SessionChanges, TokenOutcome, TokenPolicy } from './action-store.js';
import {
  BorrowedConnection,
  OwnedConnection,
  type RedisClient,
  type RedisConnection,
} from './redis-connection.js';
import * as scripts from './redis-scripts.js';
import { OPEN_SESSION, type OpenedSession, type SessionOpener, type TokenChanges } from './session-opener.js';

export type RedisStoreOptions = ({ readonly url: string } | { readonly client: RedisClient }) & {
  /** @default 'actions' */
  readonly prefix?: string;
  /**
   * How long one command may take before the request gets a 503.
   * @default 800
   */
  readonly timeoutMs?: number;
};

const FORMAT = 'v1';
const VALUE_FIELD = 'v:';
const DEMOTED = /\b(?:READONLY|MASTERDOWN)\b/;

/** @param flat A hash's fields and values in turn. */
function valuesOf(flat: readonly unknown[]): Map<string, string> {
  const values = new Map<string, string>();
  for (let at = 0; at < flat.length; at += 2) {
    const field = String(flat[at]);
    if (field.startsWith(VALUE_FIELD)) values.set(field.slice(VALUE_FIELD.length), String(flat[at + 1]));
  }
  return values;
}

class RedisStore implements SessionOpener {
  constructor(
    private readonly connection: RedisConnection,
    private readonly prefix: string,
    private readonly timeoutMs: number,
  ) {}

  async readSession(id: string, idleMs: number): Promise<Map<string, string> | undefined> {
    const flat = (await this.#run(scripts.READ_SESSION, id, [idleMs])) as unknown[];
    return flat.length === 0 ? undefined : valuesOf(flat);
  }

  async [OPEN_SESSION](
    id: string,
    idleMs: number,
    { take = '', add }: TokenChanges,
    { lifetimeMs, perSession }: TokenPolicy,
  ): Promise<OpenedSession | undefined> {
    const args = [idleMs, lifetimeMs, perSession, take, ...(add === undefined ? [] : [add])];
    const flat = (await this.#run(scripts.OPEN_SESSION, id, args)) as unknown[];
    return flat.length === 0 ? undefined : { taken: Number(flat.pop()) === 1, values: valuesOf(flat) };
  }

  async writeSession(id: string, { create, set, remove }: SessionChanges, idleMs: number): Promise<void> {
    const removed = remove.map((key) => VALUE_FIELD + key);
    const written = [...set].flatMap(([key, value]) => [VALUE_FIELD + key, value]);
    await this.#run(scripts.WRITE_SESSION, id, [
      idleMs,
      Number(create),
      removed.length,
      ...removed,
      ...written,
    ]);
  }

  async destroySession(id: string): Promise<void> {
    await this.#run(scripts.DESTROY_SESSION, id, []);
  }

  async addTokens(id: string, tokens: readonly string[], policy: TokenPolicy): Promise<void> {
    await this.#run(scripts.ADD_TOKENS, id, [policy.lifetimeMs, policy.perSession, ...tokens]);
  }

  async takeToken(id: string, token: string, claim: boolean, policy: TokenPolicy): Promise<TokenOutcome> {
    const answer = await this.#run(scripts.TAKE_TOKEN, id, [
      policy.lifetimeMs,
      policy.perSession,
      token,
      Number(claim),
    ]);
    const [state, reply] = (answer as unknown[]).map(String);
    return reply === undefined ? (state as TokenOutcome) : { reply };
  }

  async keepReply(id: string, token: string, reply: string | undefined, policy: TokenPolicy): Promise<void> {
    await this.#run(scripts.KEEP_REPLY, id, [
      policy.lifetimeMs,
      token,
      ...(reply === undefined ? [] : [reply]),
    ]);
  }

  open(): Promise<void> {
    return this.connection.open();
  }

  close(): void {
    this.connection.close();
  }

  #run(script: scripts.Script, id: string, args: readonly (string | number)[]): Promise<unknown> {
    // The braces put a session's keys in one slot of a cluster.
    const stem = `${this.prefix}:${FORMAT}:{${id}}:`;
    const client = this.connection.client(stem);
    const options = { keys: script.keyKinds.map((kind) => stem + kind), arguments: args.map(String) };
    return new Promise((resolve, reject) => {
      let state: 'waiting' | 'answered' | 'overdue' = 'waiting';
      let answer: Promise<unknown>;
      const giveUp = (): void => {
        if (state === 'answered') return;
        state = 'overdue';
        reject(new Error(`Redis did not answer within ${this.timeoutMs} ms.`));
        this.connection.overdue(client, stem, answer);
      };
      const settle = (deliver: (outcome: unknown) => void, outcome: unknown): void => {
        state = 'answered';
        clearTimeout(timer);
        deliver(outcome);
      };
      const succeed = (value: unknown): void => settle(resolve, value);
      const fail = (error: unknown): void => {
        if (DEMOTED.test(messageOf(error))) this.connection.demoted(client);
        settle(reject, error);
      };
      // A server that has restarted, or taken over, has yet to be sent the script.
      const sendWhole = (error: unknown): void => {
        if (state !== 'waiting' || !messageOf(error).startsWith('NOSCRIPT')) return fail(error);
        answer = Promise.resolve().then(() => client.eval(script.source, options));
        answer.then(succeed, fail);
      };
      answer = client.evalSha?.(script.sha1, options) ?? client.eval(script.source, options);
      answer.then(succeed, sendWhole);
      // After a stall of our own, timers fire before sockets are read; the answer may be waiting.
      const timer = setTimeout(() => setImmediate(giveUp), this.timeoutMs);
    });
  }
}

function connectionFor(options: RedisStoreOptions): RedisConnection {
  const { url, client } = options as { url?: unknown; client?: Partial<RedisClient> };
  if (typeof client?.eval === 'function') return new BorrowedConnection(client as RedisClient);
  if (typeof url === 'string' && /^(?:rediss?|unix):\/\//.test(url)) return new OwnedConnection(url);
  const message = "Pass { url: 'redis://…' }, or { client } with a client or cluster from the redis package.";
  throw new ConfigurationError([{ place: 'redisStore()', message }]);
}

/**
 * Shares sessions, tokens, replays and flash messages between servers.
 *
 * @example ActionModule.forRoot({ store: redisStore({ url: 'redis://127.0.0.1:6379' }) })
 */
export function redisStore(options: RedisStoreOptions): ActionStore {
  return new RedisStore(connectionFor(options), options.prefix ?? 'actions', options.timeoutMs ?? 800);
}
