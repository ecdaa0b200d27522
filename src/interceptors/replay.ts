import type { OutgoingHttpHeaders } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyReply } from 'fastify';
import type { Exchange } from '../invocation/exchange.js';
import { logError } from '../invocation/outcome-log.js';
import { hasHungUp } from '../invocation/reply-watch.js';
import type { TokenOutcome } from '../store/action-store.js';
import { isObject, type Bag } from '../support/classes.js';
import { RequestRefusedError } from '../support/errors.js';

interface KeptReply {
  readonly status: number;
  readonly headers: OutgoingHttpHeaders;
  /** In base64. */
  readonly body: string;
}

type Content = string | Uint8Array;

const LARGEST_BODY = 1024 * 1024;
const PER_CONNECTION = ['connection', 'content-length', 'date', 'keep-alive', 'trailer', 'transfer-encoding'];
const NO_BODY = new Set([204, 304]);

function isContent(payload: unknown): payload is Content {
  return typeof payload === 'string' || payload instanceof Uint8Array;
}

function isStream(payload: unknown): boolean {
  return (
    isObject(payload) &&
    ['pipe', 'getReader', 'arrayBuffer'].some((name) => typeof payload[name] === 'function')
  );
}

/** Undefined for a body that is too large to keep. */
function serialize(reply: FastifyReply, content: Content, omitted: readonly string[]): string | undefined {
  if (Buffer.byteLength(content) > LARGEST_BODY) return undefined;
  const kept: KeptReply = {
    status: reply.statusCode,
    headers: Object.fromEntries(
      Object.entries(reply.getHeaders()).filter(([name]) => !omitted.includes(name)),
    ),
    body: Buffer.from(content).toString('base64'),
  };
  return JSON.stringify(kept);
}

/**
 * Tells of the reply as it leaves, after the host's `onSend` hooks, which add cookies and may change the body.
 * @param tell Gets a function that gives the reply as text, or undefined if it cannot be sent again.
 */
function captureReply(exchange: Exchange, tell: (kept: () => string | undefined) => void): void {
  const { reply } = exchange;
  const { raw } = reply;
  let sent: { payload: unknown } | undefined;
  exchange.watchReply().onSend = (payload) => {
    sent = { payload };
    if (isStream(payload)) tell(() => undefined);
  };
  // A body that goes out in pieces, as through a compressor, ends early when its client has gone.
  const asSent = (): string | undefined => {
    if (sent === undefined) return undefined;
    const content = isContent(sent.payload) ? sent.payload : JSON.stringify(sent.payload);
    return serialize(reply, content ?? '', [...PER_CONNECTION, 'content-encoding']);
  };
  const before = (method: 'write' | 'end', listener: (chunk: unknown) => void): void => {
    const original = raw[method] as (...args: unknown[]) => unknown;
    (raw as unknown as Bag)[method] = (...args: unknown[]) => (listener(args[0]), original.apply(raw, args));
  };
  raw.once('pipe', () => tell(asSent));
  before('write', () => tell(asSent));
  before('end', (chunk) =>
    tell(() => sent && serialize(reply, isContent(chunk) ? chunk : '', PER_CONNECTION)),
  );
}

/** Keeps whatever this request answers, an error page too, for the duplicates of its token. */
export function keepReplyFor(exchange: Exchange, id: string, token: string): void {
  const { sessions, inFlight, replayWaitMs } = exchange.runtime;
  let settled = false;
  let wake: (() => void) | undefined;
  const settle = async (reply: () => string | undefined): Promise<void> => {
    if (settled) return;
    settled = true;
    wake?.();
    try {
      await sessions.store.keepReply(id, token, reply(), sessions.tokens);
    } catch (error) {
      logError(exchange, 'A reply could not be kept for replay', error);
    }
  };
  captureReply(exchange, (reply) => inFlight.add(settle(reply)));
  // When the client has gone, the reply is over while Nest's interceptors may still be working on it.
  exchange.onEnd(async () => {
    if (settled) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => (timer = setTimeout((wake = resolve), replayWaitMs).unref()));
    clearTimeout(timer);
    await settle(() => undefined);
  });
}

/** Polls, since the first request may be on another server. Gives up with a 504, and never runs the action. */
export async function waitForReply(exchange: Exchange, id: string, token: string): Promise<TokenOutcome> {
  const { replayWaitMs } = exchange.runtime;
  const deadline = performance.now() + replayWaitMs;
  for (
    let pause = 5;
    performance.now() < deadline && !hasHungUp(exchange.reply);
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

/** Past the host's `onSend` hooks, whose work is in the kept reply. Run again, they would set a stale session's cookie. */
export function sendKeptReply(exchange: Exchange, kept: string): void {
  const { status, headers, body } = JSON.parse(kept) as KeptReply;
  const content = Buffer.from(body, 'base64');
  const { raw } = exchange.http.reply.hijack();
  raw.writeHead(status, NO_BODY.has(status) ? headers : { ...headers, 'content-length': content.length });
  raw.end(content);
}
