import { finished } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { attempt, andThen, type MaybePromise } from '../support/maybe-promise.js';

export function whenOver(reply: FastifyReply): Promise<void> {
  return new Promise((resolve) => finished(reply.raw, () => resolve()));
}

/**
 * Stands in for `send` on a reply that user code can reach, or that is kept for replay. The session
 * is saved before an action's own reply leaves, and Nest does not then send a second one.
 */
export class ReplyWatch {
  /** Told of the first payload that is sent, by whoever sends it. */
  onSend: ((payload: unknown) => void) | undefined;
  #sentEarly = false;
  #released = false;

  constructor(
    private readonly reply: FastifyReply,
    commit: () => MaybePromise<void>,
  ) {
    const original = reply.send.bind(reply);
    const send = (payload: unknown): void => {
      this.onSend?.(payload);
      this.onSend = undefined;
      original(payload);
    };
    reply.send = (payload?: unknown): FastifyReply => {
      if (this.#released && this.answered) return reply;
      if (this.#released || this.#sentEarly) {
        send(payload);
      } else {
        this.#sentEarly = true;
        void attempt(
          () => andThen(commit(), () => send(payload)),
          (error) => send(error),
        );
      }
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
