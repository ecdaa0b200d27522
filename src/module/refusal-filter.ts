import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter, type Type } from '@nestjs/common';
import { BaseExceptionFilter, type AbstractHttpAdapter } from '@nestjs/core';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Endpoint } from '../invocation/endpoint.js';
import { exchangeOf } from '../invocation/exchange.js';
import { ACTION_ROUTE } from '../invocation/runtime.js';
import { serveRefusal } from '../invocation/serve.js';
import { isObject } from '../support/classes.js';
import type { ActionRouteConfig } from './action-router.js';

const offered = new WeakSet<object>();

/** The action's own error has been offered to its mappings, and now belongs to the host's filters. */
export function passToFilters(error: unknown): never {
  if (isObject(error)) offered.add(error);
  throw error;
}

/** Brings an error from before the action, such as a guard's refusal, to the result that it is mapped to. */
export function refusalFilter(endpoint: Endpoint, adapter: AbstractHttpAdapter): ExceptionFilter | undefined {
  // A mapping for all errors is for failures, and must not turn a refusal into an error page.
  // Without strict, one for all HTTP errors leaves a refusal its status too.
  const tooWide: unknown[] = [Error, Object, ...(endpoint.strict.statuses ? [] : [HttpException])];
  const types = endpoint.exceptionTypes.filter((type) => !tooWide.includes(type));
  if (endpoint.mapException === undefined || types.length === 0) return undefined;
  const refusal = {
    [Symbol.hasInstance]: (error: object): boolean =>
      types.some((type) => error instanceof type) && !offered.has(error),
  };

  @Catch(refusal as unknown as Type<unknown>)
  class RefusalFilter implements ExceptionFilter {
    async catch(error: unknown, host: ArgumentsHost): Promise<void> {
      const [request, reply] = host.getArgs<[FastifyRequest, FastifyReply]>();
      const route = (request.routeOptions.config as unknown as { [ACTION_ROUTE]: ActionRouteConfig })[
        ACTION_ROUTE
      ];
      try {
        const exchange = exchangeOf(route.configuration.runtime, request, reply);
        adapter.reply(reply, await serveRefusal(exchange, route.mappingFor(request), error));
      } catch (failure) {
        new BaseExceptionFilter(adapter).catch(failure, host);
      }
    }
  }
  return new RefusalFilter();
}
