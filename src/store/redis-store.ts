import { ConfigurationError } from '../support/errors.js';
import type { ActionStore, SessionChanges, TokenOutcome, TokenPolicy } from './action-store.js';
import {
  BorrowedConnection,
  OwnedConnection,
  type RedisClient,
  type RedisConnection,
} from './redis-connection.js';
import * as scripts from './redis-scripts.js';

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

class RedisStore implements ActionStore {
  constructor(
    private readonly connection: RedisConnection,
    private readonly prefix: string,
    private readonly timeoutMs: number,
  ) {}

  async readSession(id: string, idleMs: number): Promise<Map<string, string> | undefined> {
    const flat = ((await this.#run(scripts.READ_SESSION, id, [idleMs])) as unknown[]).map(String);
    if (flat.length === 0) return undefined;
    const values = new Map<string, string>();
    for (let at = 0; at < flat.length; at += 2) {
      if (flat[at]!.startsWith(VALUE_FIELD)) values.set(flat[at]!.slice(VALUE_FIELD.length), flat[at + 1]!);
    }
    return values;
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

  #run(script: string, id: string, args: readonly (string | number)[]): Promise<unknown> {
    const client = this.connection.client();
    // The braces put a session's keys in one slot of a cluster.
    const keys = scripts.KEY_KINDS.map((kind) => `${this.prefix}:${FORMAT}:{${id}}:${kind}`);
    const answer = client.eval(script, { keys, arguments: args.map(String) });
    return new Promise((resolve, reject) => {
      let answered = false;
      const giveUp = (): void => {
        if (answered) return;
        reject(new Error(`Redis did not answer within ${this.timeoutMs} ms.`));
        this.connection.overdue(client, answer);
      };
      // After a stall of our own, timers fire before sockets are read; the answer may be waiting.
      const timer = setTimeout(() => setImmediate(giveUp), this.timeoutMs);
      void answer.then(resolve, reject).then(() => {
        answered = true;
        clearTimeout(timer);
      });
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
