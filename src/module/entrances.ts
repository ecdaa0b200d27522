import type { AbstractHttpAdapter } from '@nestjs/core';
import type { FastifyReply, FastifyRequest, RouteOptions } from 'fastify';
import type { ActionMapping } from '../invocation/endpoint.js';
import type { Exchange } from '../invocation/exchange.js';
import { serve, type Responder } from '../invocation/serve.js';
import { HTML } from '../results/view.js';
import { developmentErrorPage } from '../views/error-page.js';

export type NestHandler = (request: FastifyRequest, reply: FastifyReply) => unknown;

/** Takes a request to its endpoint, through the endpoint's guards. */
export type Entrance = (exchange: Exchange, mapping: ActionMapping) => unknown;

// A property, since an entry in a WeakMap for each request is dear to the garbage collector.
const ERRAND = Symbol('errand');

type Errand = () => unknown;
type WithErrand = FastifyRequest & { [ERRAND]?: Errand };

/** What a controller's handler is to do for a request that was sent into it from here. */
export function errandOf(request: WithErrand): Errand | undefined {
  return request[ERRAND];
}

function sendInto(nestHandler: NestHandler, { incoming, reply }: Exchange, errand: Errand): unknown {
  (incoming as WithErrand)[ERRAND] = errand;
  return nestHandler(incoming, reply);
}

/**
 * What a route's handler returns when its reply is sent later. A plugin that has wrapped the handler
 * must be made to wait for the reply. Fastify need not, and that is cheaper.
 */
export function pendingReply(route: RouteOptions, handler: unknown, reply: FastifyReply): unknown {
  return route.handler === handler ? undefined : reply;
}

/** In development, an error that has a page is answered with that page. */
function withErrorPage({ send, fail }: Responder): Responder {
  return {
    send,
    fail(exchange, error) {
      const shown = developmentErrorPage(error);
      if (shown === undefined) return fail(exchange, error);
      exchange.runtime.logger.error(error);
      exchange.reply.code(shown.status).type(HTML);
      send(exchange, shown.page);
    },
  };
}

/** The two ways from Fastify to an endpoint: through the handler that Nest built for it, or beside it. */
export class Entrances {
  constructor(
    private readonly adapter: AbstractHttpAdapter,
    private readonly devMode: boolean,
  ) {}

  /** For a controller's handler, which gives Nest the body to send. */
  bodyFor(exchange: Exchange, mapping: ActionMapping): Promise<unknown> {
    return new Promise((resolve, reject) =>
      serve(
        exchange,
        mapping,
        this.#responder({ send: (_, body) => resolve(body), fail: (_, error) => reject(error) }),
      ),
    );
  }

  throughNest(nestHandler: NestHandler): Entrance {
    return (exchange, mapping) => sendInto(nestHandler, exchange, () => this.bodyFor(exchange, mapping));
  }

  /** With no guard or interceptor to run, Nest's handler is needed only to bring an error to the filters. */
  besideNest(nestHandler: NestHandler): Entrance {
    const fail = (exchange: Exchange, error: unknown): void => {
      // Fastify's handler has returned by now, so a filter's own error has to be handed to it here.
      new Promise((resolve) => resolve(sendInto(nestHandler, exchange, () => Promise.reject(error)))).catch(
        (failure: unknown) =>
          exchange.reply.send(
            failure instanceof Error ? failure : new Error('An exception filter failed.', { cause: failure }),
          ),
      );
    };
    const send = (exchange: Exchange, body: unknown): void => {
      try {
        if (typeof body === 'string') exchange.reply.send(body);
        else this.adapter.reply(exchange.reply, body);
      } catch (error) {
        fail(exchange, error);
      }
    };
    const responder = this.#responder({ send, fail });
    return (exchange, mapping) => serve(exchange, mapping, responder);
  }

  #responder(responder: Responder): Responder {
    return this.devMode ? withErrorPage(responder) : responder;
  }
}
