import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { ConfigurationError, messageOf } from '../support/errors.js';
import { nodeOf } from './redis-cluster.js';

export interface ScriptOptions {
  keys: string[];
  arguments: string[];
}

/** What the store needs of a client or a cluster from the `redis` package. */
export interface RedisClient {
  readonly isReady?: boolean;
  eval(script: string, options: ScriptOptions): Promise<unknown>;
  evalSha?(sha1: string, options: ScriptOptions): Promise<unknown>;
}

interface OwnClient extends RedisClient {
  readonly isOpen: boolean;
  destroy(): void;
}

/** Where commands go, and what to do when one is not answered. */
export interface RedisConnection {
  open(): Promise<void>;
  /** Throws at once while the server of this key is known to be away. */
  client(key: string): RedisClient;
  overdue(client: RedisClient, key: string, answer: Promise<unknown>): void;
  /** The server says that it is no longer the master. */
  demoted(client: RedisClient): void;
  close(): void;
}

/** The user's client, which the user connects, reconnects and closes. */
export class BorrowedConnection implements RedisConnection {
  /** The overdue commands of each node, since the other nodes of a cluster go on working. */
  readonly #unanswered = new Map<string, number>();

  constructor(private readonly borrowed: RedisClient) {}

  async open(): Promise<void> {}

  client(key: string): RedisClient {
    if (this.borrowed.isReady === false) throw new Error('The Redis client is not connected.');
    if (this.#unanswered.size > 0 && this.#unanswered.has(nodeOf(this.borrowed, key)))
      throw new Error('Redis has not answered an earlier command.');
    return this.borrowed;
  }

  overdue(client: RedisClient, key: string, answer: Promise<unknown>): void {
    const node = nodeOf(client, key);
    const count = (change: number): void => {
      const left = (this.#unanswered.get(node) ?? 0) + change;
      if (left === 0) this.#unanswered.delete(node);
      else this.#unanswered.set(node, left);
    };
    const settled = (): void => count(-1);
    count(1);
    answer.then(settled, settled);
  }

  demoted(): void {}

  close(): void {}
}

const RETRY_MS = 200;
const HANDSHAKE_MS = 2000;

/** A client of our own. One that hangs is replaced, since a dead socket may never say so. */
export class OwnedConnection implements RedisConnection {
  readonly #logger = new Logger('ActionModule');
  #createClient: typeof import('redis').createClient | undefined;
  #client: OwnClient | undefined;
  #startedAt = 0;
  #reported = false;

  constructor(private readonly url: string) {}

  async open(): Promise<void> {
    try {
      this.#createClient = (await import('redis')).createClient;
    } catch (error) {
      const message = `redisStore({ url }) needs the redis package. Run: npm install redis (${messageOf(error)})`;
      throw new ConfigurationError([{ place: 'option store', message }]);
    }
    await Promise.race([this.#connect(), sleep(HANDSHAKE_MS, undefined, { ref: false })]);
  }

  client(): RedisClient {
    if (this.#client?.isReady === true) return this.#client;
    if (this.#client !== undefined && Date.now() - this.#startedAt > HANDSHAKE_MS) void this.#connect();
    throw new Error('Redis is not connected.');
  }

  overdue(client: RedisClient): void {
    if (client === this.#client) void this.#connect();
  }

  /** After a failover the address leads to the new master, but only for a new connection. */
  demoted(client: RedisClient): void {
    if (Date.now() - this.#startedAt > RETRY_MS) this.overdue(client);
  }

  close(): void {
    if (this.#client?.isOpen === true) this.#client.destroy();
    this.#client = undefined;
  }

  /** Settles at the first success or failure; the client goes on retrying after that. */
  #connect(): Promise<void> {
    this.close();
    const client = this.#createClient!({
      url: this.url,
      disableOfflineQueue: true,
      // The store has a timeout of its own, and the client's costs an abort signal for each command.
      commandOptions: { timeout: undefined },
      socket: { reconnectStrategy: () => RETRY_MS },
    });
    this.#client = client;
    this.#startedAt = Date.now();
    return new Promise((resolve) => {
      client.on('ready', () => {
        this.#reported = false;
        resolve();
      });
      client.on('error', (error: unknown) => {
        if (!this.#reported && client === this.#client)
          this.#logger.error(`Redis is unreachable: ${messageOf(error)}`);
        this.#reported = true;
        resolve();
      });
      // It rejects only when the client is destroyed; failures arrive as events.
      client.connect().catch(() => resolve());
    });
  }
}
