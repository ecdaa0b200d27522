import { setTimeout as sleep } from 'node:timers/promises';
import type { Exchange } from '../invocation/exchange.js';
import type { TokenOutcome } from '../store/action-store.js';
import { isNothing, isPlainObject } from '../support/classes.js';
import { RequestRefusedError, messageOf } from '../support/errors.js';

interface KeptReply {
  readonly status: number;
  readonly headers: Record<string, string | number | string[] | undefined>;
  /** In base64. */
  readonly body: string;
}

const LARGEST_BODY = 1024 * 1024;
const PER_CONNECTION = new Set(['connection', 'content-length', 'date', 'keep-alive', 'transfer-encoding']);

/** Undefined for a stream or a large body, which cannot be sent again. */
function serialize({ reply }: Exchange, payload: unknown): string | undefined {
  const headers = Object.fromEntries(
    Object.entries(reply.getHeaders()).filter(([name]) => !PER_CONNECTION.has(name)),
  );
  const isData = isPlainObject(payload) || Array.isArray(payload);
  const content = isData ? JSON.stringify(payload) : (payload ?? '');
  if (typeof content !== 'string' && !Buffer.isBuffer(content)) return undefined;
  if (Buffer.byteLength(content) > LARGEST_BODY) return undefined;
  if (!isNothing(payload) && !Buffer.isBuffer(payload)) {
    headers['content-type'] ??= `${isData ? 'application/json' : 'text/plain'}; charset=utf-8`;
  }
  const kept: KeptReply = {
    status: reply.statusCode,
    headers,
    body: Buffer.from(content).toString('base64'),
  };
  return JSON.stringify(kept);
}

/** Keeps whatever this request answers, an error page too, for the duplicates of its token. */
export function keepReplyFor(exchange: Exchange, id: string, token: string): void {
  const { sessions, inFlight, logger } = exchange.runtime;
  let settled = false;
  const settle = async (reply: () => string | undefined): Promise<void> => {
    if (settled) return;
    settled = true;
    try {
      await sessions.store.keepReply(id, token, reply(), sessions.tokens);
    } catch (error) {
      logger.error(`A reply could not be kept for replay: ${messageOf(error)}`);
    }
  };
  exchange.watchReply().onSend = (payload) => inFlight.add(settle(() => serialize(exchange, payload)));
  // When the client has gone, the reply is over before Nest has sent it; that takes at most this turn.
  exchange.onEnd(() => sleep(0).then(() => settle(() => undefined)));
}

/** Polls, since the first request may be on another server. Gives up with a 504, and never runs the action. */
export async function waitForReply(exchange: Exchange, id: string, token: string): Promise<TokenOutcome> {
  const { replayWaitMs } = exchange.runtime;
  const deadline = performance.now() + replayWaitMs;
  for (
    let pause = 5;
    performance.now() < deadline && !exchange.reply.raw.destroyed;
    pause = Math.min(pause * 2, 100)
  ) {
    await sleep(pause);
    const outcome = await exchange.session.takeToken(id, token, true);
    if (outcome !== 'pending') return outcome;
  }
  throw new RequestRefusedError(
    'E_REPLAY_TIMEOUT',
    `This form was already sent, and that request has not answered within ${replayWaitMs} ms. It was not run again.`,
  );
}

export function sendKeptReply(exchange: Exchange, kept: string): void {
  const { status, headers, body } = JSON.parse(kept) as KeptReply;
  exchange.http.reply
    .code(status)
    .headers(headers)
    .send(body === '' ? undefined : Buffer.from(body, 'base64'));
}
