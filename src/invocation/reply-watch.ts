import type { FastifyReply } from 'fastify';
import { attempt, andThen, type MaybePromise } from '../support/maybe-promise.js';
import { remember } from '../support/memo.js';

const ends = new WeakMap<FastifyReply, Promise<void>>();

/** Whether the connection has closed before the reply was complete. Over HTTP/2, the reply's stream knows. */
export function hasHungUp({ raw }: FastifyReply): boolean {
  return !raw.writableEnded && ((raw as { stream?: { destroyed: boolean } }).stream ?? raw).destroyed;
}

/** Resolves when the reply has been written, or its client has gone. */
export function whenOver(reply: FastifyReply): Promise<void> {
  const { raw } = reply;
  if (raw.writableEnded || hasHungUp(reply)) return Promise.resolve();
  // One listener for all who ask: a reply that is piped to is close to Node's limit already.
  return remember(
    ends,
    reply,
    () => new Promise((resolve) => raw.once('finish', resolve).once('close', resolve)),
  );
}

/** What has to happen before a reply leaves, and after. */
export interface ReplyOwner {
  sending(payload: unknown): void;
  commit(): MaybePromise<void>;
  end(): void;
}

/**
 * Stands in for `send` on a reply that user code can reach, or that is kept for replay. The session is
 * saved before the reply leaves, whoever sends it, and Nest does not send a second one after the action's own.
 */
export class ReplyWatch {
  /** Told of the first payload that is sent, by whoever sends it. */
  onSend: ((payload: unknown) => void) | undefined;
  #state: 'unsent' | 'saving' | 'sent' = 'unsent';
  #sentEarly = false;
  #released = false;

  constructor(
    private readonly reply: FastifyReply,
    owner: ReplyOwner,
  ) {
    const original = reply.send.bind(reply);
    const send = (payload: unknown): void => {
      this.#state = 'sent';
      this.onSend?.(payload);
      this.onSend = undefined;
      owner.end();
      original(payload);
    };
    reply.send = (payload?: unknown): FastifyReply => {
      if (this.#state === 'saving' || (this.#released && this.answered)) return reply;
      // Fastify sends again when the first payload was an error, or a hook failed.
      if (this.#state === 'sent') return original(payload);
      this.#state = 'saving';
      this.#sentEarly = !this.#released;
      owner.sending(payload);
      const status = reply.statusCode;
      void attempt(
        () =>
          andThen(owner.commit(), () => {
            if (reply.statusCode !== status) reply.code(status);
            send(payload);
          }),
        send,
      );
      return reply;
    };
  }

  get answered(): boolean {
    return this.#sentEarly || this.reply.sent || this.reply.raw.headersSent;
  }

  /** The action's turn is over: whatever is sent from now on comes from Nest. */
  release(): MaybePromise<void> {
    const release = (): void => void (this.#released = true);
    return this.answered ? whenOver(this.reply).then(release) : release();
  }
}
