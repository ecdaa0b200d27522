import { Readable } from 'node:stream';
import { HttpException, StreamableFile } from '@nestjs/common';
import { RequestRefusedError, messageOf } from '../support/errors.js';
import { logThrottled } from '../support/throttled-log.js';
import type { Exchange } from './exchange.js';
import { hasHungUp } from './reply-watch.js';

const MOST_CAUSES = 4;
const watched = new WeakSet<Readable>();

/** Logs an error with its causes, which Nest's own logging leaves out. */
export function logError({ runtime }: Exchange, lead: string, error: unknown): void {
  const chain = [error];
  for (let last = error; last instanceof Error && last.cause !== undefined && chain.length < MOST_CAUSES;)
    chain.push((last = last.cause));
  const root = chain.at(-1);
  const message = `${lead}: ${chain.map(messageOf).join(' Cause: ')}`;
  logThrottled(runtime.logger, 'error', message, root instanceof Error ? root.stack : undefined);
}

function placeOf({ invocation, incoming }: Exchange): string {
  return invocation?.endpoint.place ?? incoming.routeOptions.url ?? 'A request';
}

function logHangUp(exchange: Exchange): void {
  const message = `${placeOf(exchange)}: the client closed the connection before the reply was complete.`;
  logThrottled(exchange.runtime.logger, 'warn', message);
}

function logFailure(exchange: Exchange, error: HttpException): void {
  // The store fails every action alike, so one line stands for them all.
  const isStore = error instanceof RequestRefusedError && error.code === 'E_STORE_UNAVAILABLE';
  logError(exchange, `${isStore ? 'A request' : placeOf(exchange)} got a ${error.getStatus()}`, error);
}

function logDropped({ runtime }: Exchange, keys: readonly string[]): void {
  const problem = `A POST from another site cannot write to the visitor's session, so ${keys.join(', ')} was dropped.`;
  const remedy = 'Redirect to an action of your own first, or call session.regenerate() if it is a login.';
  logThrottled(runtime.logger, 'warn', `${problem} ${remedy}`);
}

/** Logs what went wrong with a request, unless Nest will: it logs every error that is no `HttpException`. */
export function logOutcome(exchange: Exchange): void {
  const { failure, reply, invocation, sessionFailure, runtime } = exchange;
  const dropped = exchange.existingSession?.droppedKeys;
  if (dropped !== undefined) logDropped(exchange, dropped);
  if (failure !== undefined) {
    if (!(failure.error instanceof HttpException)) return;
    if (failure.error.getStatus() >= 500) return logFailure(exchange, failure.error);
  } else if (reply.statusCode >= 500) {
    const lead = `${placeOf(exchange)} got a ${reply.statusCode}`;
    const mapped = invocation?.mappedError;
    if (mapped === undefined)
      logThrottled(runtime.logger, 'error', `${lead} from the result ${invocation?.result ?? 'none'}.`);
    else if (!mapped.logged) logError(exchange, lead, mapped.error);
    return;
  }
  if (sessionFailure !== undefined)
    logError(exchange, 'A page was served without its session', sessionFailure.cause);
  else if (hasHungUp(reply) && !(exchange.streaming && exchange.answered)) logHangUp(exchange);
}

/** If the body is a stream, hears its errors from now on, logs a reply that breaks off, and closes it in the end. */
export function watchStream(exchange: Exchange, body: unknown): void {
  if (typeof body !== 'object') return;
  const stream = body instanceof StreamableFile ? body.getStream() : body;
  if (!(stream instanceof Readable) || watched.has(stream)) return;
  watched.add(stream);
  let failure: { error: unknown } | undefined;
  stream.on('error', (error) => {
    // Once the client has gone, an error is only the echo of that.
    if (!hasHungUp(exchange.reply)) failure ??= { error };
  });
  exchange.streaming = true;
  exchange.onEnd(() => {
    stream.destroy();
    // An error before the first byte has become an error page, and Nest has logged it.
    if (exchange.reply.raw.writableEnded) return;
    if (failure === undefined) logHangUp(exchange);
    else logError(exchange, `${placeOf(exchange)}: the reply broke off`, failure.error);
  });
}
