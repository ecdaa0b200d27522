import { NotFoundException } from '@nestjs/common';
import type {
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  RouteOptions,
  preParsingHookHandler,
} from 'fastify';
import { VERBS } from '../action/decorators.js';
import { mappingOf, type Located } from '../config/action-table.js';
import type { Application } from '../config/compile.js';
import { needsLookup, type ActionRoute } from '../config/routes.js';
import type { Endpoint, Mapping } from '../invocation/endpoint.js';
import { Exchange } from '../invocation/exchange.js';
import { serve } from '../invocation/serve.js';
import { installBodyParsers } from '../request/body-parsers.js';
import { METHOD_PREFIX } from '../request/parameters.js';
import { ConfigurationError } from '../support/errors.js';
import { attempt, andThen } from '../support/maybe-promise.js';
import { developmentErrorPage } from '../views/error-page.js';
import { ROUTE_INDEX, type RouteHandler } from './controllers.js';
import { addLookupRoute } from './lookup-route.js';

type NestHandler = (request: FastifyRequest, reply: FastifyReply) => unknown;

/** An image button sends its name with `.x` and `.y`. */
function requestedMethod({ parameters }: Exchange): string | undefined {
  const name = parameters.keys().find((key) => key.startsWith(METHOD_PREFIX));
  return name?.slice(METHOD_PREFIX.length).replace(/\.[xy]$/, '');
}

/**
 * Connects Fastify to the endpoints. However an endpoint is reached, the request goes through the
 * handler that Nest built for it, so no alias can skip a guard.
 */
export class Dispatcher implements RouteHandler {
  readonly #handlers = new Map<Endpoint, NestHandler>();
  /** Requests whose endpoint was chosen after routing. */
  readonly #chosen = new WeakMap<FastifyRequest, { exchange: Exchange; mapping: Mapping }>();
  readonly #preParsing: preParsingHookHandler;

  constructor(
    private readonly application: Application,
    private readonly fastify: FastifyInstance,
  ) {
    this.#preParsing = installBodyParsers(fastify);
    fastify.addHook('onRoute', (options) => {
      const index = (options.config as Record<string, unknown> | undefined)?.[ROUTE_INDEX];
      if (typeof index === 'number') this.#adopt(application.routes[index]!, options);
    });
  }

  /** Call once Nest has registered its routes. */
  addLookup(): void {
    const { table, routes, runtime } = this.application;
    if (needsLookup(table, routes))
      addLookupRoute(this.fastify, table, runtime.links.prefix, this.#preParsing, this.#dispatch);
  }

  handle(index: number, request: FastifyRequest, reply: FastifyReply): unknown {
    const { runtime, routes } = this.application;
    const chosen = this.#chosen.get(request);
    const exchange = chosen?.exchange ?? new Exchange(runtime, request, reply);
    const mapping = chosen?.mapping ?? routes[index]!.mapping;
    if (!runtime.devMode) return serve(exchange, mapping);
    return attempt(
      () => serve(exchange, mapping),
      (error) => {
        const shown = developmentErrorPage(error);
        if (shown === undefined) throw error;
        runtime.logger.error(error);
        reply.code(shown.status).type('text/html; charset=utf-8');
        return shown.page;
      },
    );
  }

  #adopt({ mapping, paths }: ActionRoute, options: RouteOptions): void {
    const { table, runtime } = this.application;
    const { endpoint } = mapping;
    this.#handlers.set(endpoint, options.handler as NestHandler);
    const path =
      paths.filter((each) => options.url.endsWith(each)).sort((a, b) => b.length - a.length)[0] ?? paths[0];
    options.method = path === undefined ? [] : [...(endpoint.verbs ?? VERBS)];
    if (path === undefined) return;
    const taken = options.method.find((method) =>
      this.fastify.hasRoute({ method, url: options.url, constraints: options.constraints ?? {} }),
    );
    if (taken !== undefined) {
      const message = `The route ${taken} ${options.url} is a duplicate of one of the application's own. Rename the action, or narrow its verbs.`;
      throw new ConfigurationError([{ place: endpoint.place, message }]);
    }
    runtime.links.mounted(
      path,
      path === '/' ? options.url.replace(/\/$/, '') : options.url.slice(0, -path.length),
    );
    options.preParsing = [this.#preParsing, options.preParsing ?? []].flat();
    if (table.rules.dynamicMethodInvocation) {
      const located = table.locate(path)!;
      options.handler = (request, reply) => this.#dispatch(located, request, reply);
    }
  }

  readonly #dispatch = (located: Located, request: FastifyRequest, reply: FastifyReply): unknown => {
    const { runtime, table } = this.application;
    const exchange = new Exchange(runtime, request, reply);
    const enter = (mapping: Mapping | undefined): unknown => {
      const handler = mapping && this.#handlers.get(mapping.endpoint);
      if (mapping === undefined || handler === undefined)
        throw new NotFoundException(`Cannot ${request.method} ${request.url}`);
      this.#chosen.set(request, { exchange, mapping });
      if ('*' in (request.params as object)) request.params = { ...mapping.variables };
      return handler(request, reply);
    };
    const usual = mappingOf(located);
    if (!table.rules.dynamicMethodInvocation) return enter(usual);
    // The body may choose the method, and the method decides the guards, so here the body comes first.
    const keepFiles = usual?.endpoint.acceptsFiles ?? true;
    const run = async (): Promise<unknown> =>
      andThen(exchange.readInput(keepFiles), () =>
        enter(mappingOf(located, located.method || requestedMethod(exchange))),
      );
    return run().finally(() => exchange.end());
  };
}
