import { StreamableFile } from '@nestjs/common';
import { ambientContext } from '../action/action-context.js';
import type { Verb } from '../action/decorators.js';
import { RequestRefusedError, messageOf } from '../support/errors.js';
import { attempt, andThen, type MaybePromise } from '../support/maybe-promise.js';
import type { Mapping } from './endpoint.js';
import type { Exchange } from './exchange.js';
import { runAction } from './run-action.js';

const RESULT_HEADERS = ['location', 'content-type', 'content-length', 'content-disposition'];

export function refuseVerb({ reply, incoming }: Exchange, verbs: readonly Verb[]): RequestRefusedError {
  reply.header('allow', verbs.join(', '));
  return new RequestRefusedError(
    'E_VERB',
    `${incoming.method} is not allowed here. Use ${verbs.join(' or ')}.`,
  );
}

function produce(exchange: Exchange, mapping: Mapping): MaybePromise<unknown> {
  const { verbs, acceptsFiles } = mapping.endpoint;
  if (verbs !== undefined && !verbs.includes(exchange.incoming.method as Verb))
    throw refuseVerb(exchange, verbs);
  return andThen(exchange.readInput(acceptsFiles), () =>
    andThen(exchange.loadSession(), () => runAction(exchange, mapping)),
  );
}

function finish(exchange: Exchange): void {
  const { runtime, invocation, reply } = exchange;
  // A connection that is kept alive would hold up app.close() until it timed out.
  if (runtime.inFlight.closing && exchange.incoming.raw.httpVersionMajor === 1)
    reply.header('connection', 'close');
  exchange.end();
  if (invocation !== undefined) for (const observe of runtime.observers) observe(invocation);
}

function run(exchange: Exchange, mapping: Mapping): MaybePromise<unknown> {
  let body: unknown;
  let saving = false;
  const succeed = (produced: unknown): MaybePromise<unknown> => {
    body = produced;
    saving = true;
    return andThen(exchange.release(), () => {
      finish(exchange);
      return body;
    });
  };
  const fail = (error: unknown): MaybePromise<never> => {
    if (body instanceof StreamableFile) body.getStream().destroy();
    if (!exchange.answered) for (const name of RESULT_HEADERS) exchange.reply.removeHeader(name);
    // As in Struts, what was written to the session before the error stays written.
    const saved = attempt(
      () => (saving ? exchange.watchReply().release() : exchange.release()),
      (lost) => {
        exchange.runtime.logger.error(`The session was not saved: ${messageOf(lost)}`);
        return exchange.watchReply().release();
      },
    );
    return andThen(saved, () => {
      finish(exchange);
      throw error;
    });
  };
  return attempt(() => andThen(produce(exchange, mapping), succeed), fail);
}

/** A request from after its guards to the body of its reply. It is synchronous for as long as its work is. */
export function serve(exchange: Exchange, mapping: Mapping): MaybePromise<unknown> {
  const { runtime } = exchange;
  const body = runtime.ambientContext
    ? ambientContext.run(exchange, run, exchange, mapping)
    : run(exchange, mapping);
  if (body instanceof Promise) runtime.inFlight.add(body);
  return body;
}
