import { ambientContext } from '../action/action-context.js';
import type { Verb } from '../action/decorators.js';
import { RequestRefusedError } from '../support/errors.js';
import { attempt, andThen, type MaybePromise } from '../support/maybe-promise.js';
import type { ActionMapping } from './endpoint.js';
import type { Exchange } from './exchange.js';
import { HeldReplies } from './held-replies.js';
import { logError, logOutcome, watchStream } from './outcome-log.js';
import { hasHungUp } from './reply-watch.js';
import { runAction, runRefusal } from './run-action.js';

type Work = (exchange: Exchange, mapping: ActionMapping) => MaybePromise<unknown>;

const RESULT_HEADERS = ['location', 'content-type', 'content-length', 'content-disposition', 'hx-redirect'];

/** One for the process, as its event loop is. */
const heldReplies = new HeldReplies();

export function refuseVerb({ reply, incoming }: Exchange, verbs: readonly Verb[]): RequestRefusedError {
  reply.header('allow', verbs.join(', '));
  return new RequestRefusedError(
    'E_VERB',
    `${incoming.method} is not allowed here. Use ${verbs.join(' or ')}.`,
  );
}

function produce(exchange: Exchange, mapping: ActionMapping): MaybePromise<unknown> {
  return andThen(exchange.readInput(mapping.endpoint.acceptsFiles), () =>
    andThen(exchange.loadSession(mapping.endpoint), () => runAction(exchange, mapping)),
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
  try {
    logOutcome(exchange);
    if (invocation !== undefined) for (const observe of runtime.observers) observe(invocation);
  } catch (error) {
    logError(exchange, 'The request could not be reported', error);
  }
}

function fail(exchange: Exchange, error: unknown): MaybePromise<never> {
  exchange.failure = { error };
  if (!exchange.answered) for (const name of RESULT_HEADERS) exchange.reply.removeHeader(name);
  // As in Struts, what was written to the session before the error stays written.
  const saved = attempt(
    () => exchange.release(),
    (lost) => {
      logError(exchange, 'The session was not saved', lost);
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
    watchStream(exchange, (body = produced));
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
    (error) => fail(exchange, error),
  );
  const held = andThen(saved, () => heldReplies.hold(body));
  return andThen(held, () => {
    finish(exchange);
    // The stream of a client that has gone is closed by now, and sending it would raise an error.
    return exchange.streaming && hasHungUp(exchange.reply) ? undefined : body;
  });
}

/** A request from after its guards to the body of its reply, with the session saved. */
export function serve(exchange: Exchange, mapping: ActionMapping): MaybePromise<unknown> {
  return run(exchange, mapping, produce);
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
