import { setImmediate } from 'node:timers';
import { StreamableFile } from '@nestjs/common';
import { ambientContext } from '../action/action-context.js';
import type { Verb } from '../action/decorators.js';
import { isObject, isPlainObject } from '../support/classes.js';
import { RequestRefusedError, messageOf } from '../support/errors.js';
import { attempt, andThen, type MaybePromise } from '../support/maybe-promise.js';
import type { ActionMapping } from './endpoint.js';
import type { Exchange } from './exchange.js';
import { runAction } from './run-action.js';

/** Takes the outcome of a request. Exactly one of the two is called, and neither may throw. */
export interface Responder {
  send(exchange: Exchange, body: unknown): void;
  fail(exchange: Exchange, error: unknown): void;
}

const LARGEST_HELD = 64 * 1024;
const RESULT_HEADERS = ['location', 'content-type', 'content-length', 'content-disposition'];

export function refuseVerb({ reply, incoming }: Exchange, verbs: readonly Verb[]): RequestRefusedError {
  reply.header('allow', verbs.join(', '));
  return new RequestRefusedError(
    'E_VERB',
    `${incoming.method} is not allowed here. Use ${verbs.join(' or ')}.`,
  );
}

function produce(exchange: Exchange, mapping: ActionMapping): MaybePromise<unknown> {
  const { verbs, acceptsFiles } = mapping.endpoint;
  if (verbs !== undefined && !verbs.includes(exchange.incoming.method as Verb))
    throw refuseVerb(exchange, verbs);
  return andThen(exchange.readInput(acceptsFiles), () =>
    andThen(exchange.loadSession(), () => runAction(exchange, mapping)),
  );
}

/** A stream cannot: until it is sent, nobody hears its errors. A large body would only tie up memory. */
function canWait(body: unknown): boolean {
  if (typeof body === 'string' || Buffer.isBuffer(body)) return body.length <= LARGEST_HELD;
  return !isObject(body) || isPlainObject(body) || Array.isArray(body);
}

/** The steps from an endpoint's entrance to its responder. */
class Serving {
  #body: unknown;
  #saving = false;

  constructor(
    private readonly exchange: Exchange,
    private readonly responder: Responder,
  ) {}

  start(mapping: ActionMapping): void {
    const { exchange } = this;
    exchange.busy = true;
    exchange.runtime.inFlight.begin();
    const work = (): MaybePromise<unknown> =>
      exchange.runtime.ambientContext
        ? ambientContext.run(exchange, produce, exchange, mapping)
        : produce(exchange, mapping);
    void attempt(
      () => andThen(work(), (body) => this.#save(body)),
      (error) => this.#fail(error),
    );
  }

  #save(body: unknown): MaybePromise<void> {
    this.#body = body;
    this.#saving = true;
    return andThen(this.exchange.release(), () => this.#hold());
  }

  /**
   * Requests that arrive together all run before any of their replies is written. A write between two
   * actions leaves the processor's caches cold, which can cost as much as the actions themselves.
   */
  #hold(): void {
    // One for each reply and no shared queue, so that the host's hooks keep their async context.
    if (canWait(this.#body)) setImmediate(Serving.#send, this);
    else Serving.#send(this);
  }

  static #send(serving: Serving): void {
    serving.#finish();
    serving.responder.send(serving.exchange, serving.#body);
  }

  #fail(error: unknown): void {
    const { exchange } = this;
    if (this.#body instanceof StreamableFile) this.#body.getStream().destroy();
    if (!exchange.answered) for (const name of RESULT_HEADERS) exchange.reply.removeHeader(name);
    // As in Struts, what was written to the session before the error stays written.
    const saved = attempt(
      () => (this.#saving ? exchange.watchReply().release() : exchange.release()),
      (lost) => {
        exchange.runtime.logger.error(`The session was not saved: ${messageOf(lost)}`);
        return exchange.watchReply().release();
      },
    );
    void andThen(saved, () => {
      this.#finish();
      this.responder.fail(exchange, error);
    });
  }

  #finish(): void {
    const { exchange } = this;
    const { runtime, invocation } = exchange;
    // A connection that is kept alive would hold up app.close() until it timed out.
    if (runtime.inFlight.closing && exchange.incoming.raw.httpVersionMajor === 1)
      exchange.reply.header('connection', 'close');
    exchange.busy = false;
    exchange.end();
    runtime.inFlight.end();
    if (invocation === undefined) return;
    try {
      for (const observe of runtime.observers) observe(invocation);
    } catch (error) {
      runtime.logger.error(`The request could not be reported: ${messageOf(error)}`);
    }
  }
}

/** A request from after its guards to the body of its reply. It makes no promise unless its work does. */
export function serve(exchange: Exchange, mapping: ActionMapping, responder: Responder): void {
  new Serving(exchange, responder).start(mapping);
}
