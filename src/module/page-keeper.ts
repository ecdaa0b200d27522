import { StreamableFile, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { HTML } from '../results/page.js';
import { isPlainObject } from '../support/classes.js';

const PRODUCED = Symbol('produced body');

interface Produced {
  readonly body: unknown;
  readonly status: number;
  readonly type: ReturnType<FastifyReply['getHeader']>;
}

type Kept = FastifyReply & { [PRODUCED]?: Produced };

export function notePage(reply: Kept, body: unknown): unknown {
  reply[PRODUCED] = { body, status: reply.statusCode, type: reply.getHeader('content-type') };
  return body;
}

function findIn(envelope: unknown, isPage: (value: unknown) => boolean, depth = 3): unknown {
  if (isPage(envelope)) return envelope;
  if (depth === 0 || !isPlainObject(envelope)) return undefined;
  return Object.values(envelope)
    .map((value) => findIn(value, isPage, depth - 1))
    .find((page) => page !== undefined);
}

function unwrapped(reply: FastifyReply, { body, status, type }: Produced, payload: unknown): unknown {
  if (body instanceof StreamableFile && findIn(payload, (value) => value === body) !== undefined)
    return body.getStream();
  const isPage =
    (typeof body === 'string' || Buffer.isBuffer(body)) && type !== undefined && !/json/i.test(String(type));
  if (!isPage || !isPlainObject(payload) || reply.statusCode !== status) return payload;
  // An interceptor that sets a type of its own, for something else, means to replace the page.
  if (reply.getHeader('content-type') !== type && findIn(payload, (value) => value === body) === undefined)
    return payload;
  reply.header('content-type', type);
  return body;
}

/** The action did not run, so an interceptor has answered with what it kept of an earlier request. */
function fromCache(reply: FastifyReply, payload: unknown): unknown {
  if (reply.statusCode !== 200 || reply.hasHeader('content-type')) return payload;
  const wrapped = reply.getHeader('x-cache') === 'HIT';
  const isMarkup = (value: unknown): boolean => typeof value === 'string' && /^\s*</.test(value);
  const page = typeof payload === 'string' ? payload : wrapped ? findIn(payload, isMarkup) : undefined;
  if (page === undefined) return payload;
  reply.header('content-type', HTML);
  return page;
}

/**
 * Keeps a page a page under interceptors that were written for an API, as `@Render` does. It is a
 * route's last guard only because that is the one place after the real guards and before the interceptors.
 */
export class PageKeeper implements CanActivate {
  /** @param rendersPage The action's `success` is a view. */
  constructor(private readonly rendersPage: boolean) {}

  canActivate(context: ExecutionContext): boolean {
    const reply = context.switchToHttp().getResponse<Kept>();
    const send = reply.send.bind(reply);
    reply.send = (payload?: unknown): FastifyReply => {
      const produced = reply[PRODUCED];
      if (produced !== undefined) return send(unwrapped(reply, produced, payload));
      return send(this.rendersPage ? fromCache(reply, payload) : payload);
    };
    return true;
  }
}
