import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { ConfigurationError, messageOf } from '../support/errors.js';

/** What the store needs of a client or a cluster from the `redis` package. */
export interface RedisClient {
  readonly isReady?: boolean;
  eval(script: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>;
}

interface OwnClient extends RedisClient {
  readonly isOpen: boolean;
  destroy(): void;
}

/** Where commands go, and what to do when one is not answered. */
export interface RedisConnection {
  open(): Promise<void>;
  /** Throws at once while the server is known to be away. */
  client(): RedisClient;
  overdue(client: RedisClient, answer: Promise<unknown>): void;
  close(): void;
}

/** The user's client, which the user connects, reconnects and closes. */
export class BorrowedConnection implements RedisConnection {
  #unanswered = 0;

  constructor(private readonly borrowed: RedisClient) {}

  async open(): Promise<void> {}

  client(): RedisClient {
    if (this.borrowed.isReady === false) throw new Error('The Redis client is not connected.');
    if (this.#unanswered > 0) throw new Error('Redis has not answered an earlier command.');
    return this.borrowed;
  }

  overdue(_client: RedisClient, answer: Promise<unknown>): void {
    this.#unanswered++;
    const settled = (): number => this.#unanswered--;
    answer.then(settled, settled);
  }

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
