import { StreamableFile } from '@nestjs/common';
import { ambientContext } from '../action/action-context.js';
import type { Verb } from '../action/decorators.js';
import { RequestRefusedError, messageOf } from '../support/errors.js';
import { attempt, andThen, type MaybePromise } from '../support/maybe-promise.js';
import type { ActionMapping } from './endpoint.js';
import type { Exchange } from './exchange.js';
import { turnOf } from './held-reply.js';
import { runAction, runRefusal } from './run-action.js';

/** Takes the outcome of a request. Exactly one of the two is called, and neither may throw. */
export interface Responder {
  send(exchange: Exchange, body: unknown): void;
  fail(exchange: Exchange, error: unknown): void;
}

type Work = (exchange: Exchange, mapping: ActionMapping) => MaybePromise<unknown>;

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

function finish(exchange: Exchange): void {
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

function fail(exchange: Exchange, error: unknown): MaybePromise<never> {
  exchange.failure = { error };
  if (!exchange.answered) for (const name of RESULT_HEADERS) exchange.reply.removeHeader(name);
  // As in Struts, what was written to the session before the error stays written.
  const saved = attempt(
    () => exchange.release(),
    (lost) => {
      exchange.runtime.logger.error(`The session was not saved: ${messageOf(lost)}`);
      return exchange.release();
    },
  );
  return andThen(saved, () => {
    finish(exchange);
    throw error;
  });
}

function run(exchange: Exchange, mapping: ActionMapping, work: Work): MaybePromise<unknown> {
  const { runtime } = exchange;
  exchange.busy = true;
  runtime.inFlight.begin();
  let body: unknown;
  const save = (produced: unknown): MaybePromise<void> => {
    body = produced;
    return exchange.release();
  };
  const saved = attempt(
    () =>
      andThen(
        runtime.ambientContext
          ? ambientContext.run(exchange, work, exchange, mapping)
          : work(exchange, mapping),
        save,
      ),
    (error) => {
      if (body instanceof StreamableFile) body.getStream().destroy();
      return fail(exchange, error);
    },
  );
  return andThen(
    andThen(saved, () => turnOf(body)),
    () => {
      finish(exchange);
      return body;
    },
  );
}

/** A request from after its guards to the body of its reply, with the session saved. */
export function serve(exchange: Exchange, mapping: ActionMapping): MaybePromise<unknown>;
export function serve(exchange: Exchange, mapping: ActionMapping, responder: Responder): void;
export function serve(exchange: Exchange, mapping: ActionMapping, responder?: Responder): unknown {
  if (responder === undefined) return run(exchange, mapping, produce);
  void attempt(
    () => andThen(run(exchange, mapping, produce), (body) => responder.send(exchange, body)),
    (error) => responder.fail(exchange, error),
  );
  return undefined;
}

/**
 * Answers a request that a guard refused: with the result that an exception mapping names, or else by
 * throwing the refusal again. Either way, what the guard wrote to the session is saved.
 */
export function serveRefusal(
  exchange: Exchange,
  mapping: ActionMapping,
  error: unknown,
): MaybePromise<unknown> {
  return run(exchange, mapping, () => runRefusal(exchange, mapping, error));
}
