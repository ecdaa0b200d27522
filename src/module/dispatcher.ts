import { NotFoundException } from '@nestjs/common';
import type { AbstractHttpAdapter, ApplicationConfig } from '@nestjs/core';
import { FASTIFY_ROUTE_CONFIG_METADATA } from '@nestjs/platform-fastify/constants.js';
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
import { HTML } from '../results/view.js';
import { ConfigurationError } from '../support/errors.js';
import { andThen, attempt, type MaybePromise } from '../support/maybe-promise.js';
import { developmentErrorPage } from '../views/error-page.js';
import { routeIndexOf, type RouteHandler } from './controllers.js';
import { hasEnhancers } from './enhancers.js';
import { addLookupRoute } from './lookup-route.js';
import { RouteOwners } from './route-owners.js';

type NestHandler = (request: FastifyRequest, reply: FastifyReply) => unknown;

/** Takes a request to its endpoint, through the endpoint's guards. */
type Entrance = (exchange: Exchange, mapping: Mapping) => unknown;

/** An image button sends its name with `.x` and `.y`. */
function requestedMethod({ parameters }: Exchange): string | undefined {
  const name = parameters.keys().find((key) => key.startsWith(METHOD_PREFIX));
  return name?.slice(METHOD_PREFIX.length).replace(/\.[xy]$/, '');
}

/** Connects Fastify to the endpoints. An endpoint has one entrance, so no alias of it can skip a guard. */
export class Dispatcher implements RouteHandler {
  readonly #fastify: FastifyInstance;
  readonly #preParsing: preParsingHookHandler;
  readonly #entrances = new Map<Endpoint, Entrance>();
  /** What a controller's handler is to do for a request that was sent into it from here. */
  readonly #errands = new WeakMap<FastifyRequest, () => unknown>();

  constructor(
    private readonly application: Application,
    private readonly adapter: AbstractHttpAdapter,
    private readonly config: ApplicationConfig,
  ) {
    this.#fastify = adapter.getInstance<FastifyInstance>();
    this.#preParsing = installBodyParsers(this.#fastify);
    const owners = new RouteOwners();
    this.#fastify.addHook('onRoute', (options) => {
      const route = application.routes[routeIndexOf(options) ?? -1];
      if (route !== undefined) this.#adopt(route, options);
      owners.claim(options, route?.mapping.endpoint.place);
    });
  }

  /** Call once Nest has registered its routes. */
  addLookup(): void {
    const { table, routes, runtime } = this.application;
    const lost = routes.find(({ mapping }) => !this.#entrances.has(mapping.endpoint))?.mapping.endpoint;
    if (lost !== undefined) {
      const message =
        'Its route did not reach Fastify as Nest built it. Look for a route of the host at the same path, or a plugin that replaces handlers.';
      throw new ConfigurationError([{ place: lost.place, message }]);
    }
    if (needsLookup(table, routes))
      addLookupRoute(this.#fastify, table, runtime.links.prefix, this.#preParsing, this.#dispatch);
  }

  handle(index: number, request: FastifyRequest, reply: FastifyReply): unknown {
    const { runtime, routes } = this.application;
    const errand = this.#errands.get(request);
    return errand === undefined
      ? this.#serve(new Exchange(runtime, request, reply), routes[index]!.mapping)
      : errand();
  }

  #adopt({ mapping, paths }: ActionRoute, options: RouteOptions): void {
    const { table, runtime } = this.application;
    const { endpoint } = mapping;
    const nestHandler = options.handler as NestHandler;
    // A handler without Nest's metadata is one that a plugin has wrapped.
    const idle =
      Reflect.hasMetadata(FASTIFY_ROUTE_CONFIG_METADATA, nestHandler) && !hasEnhancers(endpoint, this.config);
    const enter = idle ? this.#besideNest(nestHandler) : this.#throughNest(nestHandler);
    this.#entrances.set(endpoint, enter);

    const path =
      paths.filter((each) => options.url.endsWith(each)).sort((a, b) => b.length - a.length)[0] ?? paths[0];
    options.method = path === undefined ? [] : [...(endpoint.verbs ?? VERBS)];
    if (path === undefined) return;
    runtime.links.mounted(
      path,
      path === '/' ? options.url.replace(/\/$/, '') : options.url.slice(0, -path.length),
    );
    options.preParsing = [this.#preParsing, options.preParsing ?? []].flat();
    if (table.rules.dynamicMethodInvocation) {
      const located = table.locate(path)!;
      options.handler = (request, reply) => this.#dispatch(located, request, reply);
    } else if (idle) {
      options.handler = (request, reply) => enter(new Exchange(runtime, request, reply), mapping);
    }
  }

  #throughNest(nestHandler: NestHandler): Entrance {
    return (exchange, mapping) => {
      this.#errands.set(exchange.incoming, () => this.#serve(exchange, mapping));
      return nestHandler(exchange.incoming, exchange.reply);
    };
  }

  /** With no guard or interceptor to run, Nest's handler is needed only to bring an error to the filters. */
  #besideNest(nestHandler: NestHandler): Entrance {
    return (exchange, mapping) => {
      const { incoming, reply } = exchange;
      const send = (body: unknown): FastifyReply =>
        typeof body === 'string' ? reply.send(body) : this.adapter.reply(reply, body);
      const outcome = attempt<unknown>(
        () => andThen(this.#serve(exchange, mapping), send),
        (error) => {
          this.#errands.set(incoming, () => Promise.reject(error));
          return nestHandler(incoming, reply);
        },
      );
      return outcome instanceof Promise ? outcome : undefined;
    };
  }

  #serve(exchange: Exchange, mapping: Mapping): MaybePromise<unknown> {
    const { runtime, reply } = exchange;
    if (!runtime.devMode) return serve(exchange, mapping);
    return attempt(
      () => serve(exchange, mapping),
      (error) => {
        const shown = developmentErrorPage(error);
        if (shown === undefined) throw error;
        runtime.logger.error(error);
        reply.code(shown.status).type(HTML);
        return shown.page;
      },
    );
  }

  readonly #dispatch = (located: Located, request: FastifyRequest, reply: FastifyReply): unknown => {
    const { runtime, table } = this.application;
    const exchange = new Exchange(runtime, request, reply);
    const enter = (mapping: Mapping | undefined): unknown => {
      const entrance = mapping && this.#entrances.get(mapping.endpoint);
      if (mapping === undefined || entrance === undefined)
        throw new NotFoundException(`Cannot ${request.method} ${request.url}`);
      if ('*' in (request.params as object)) request.params = { ...mapping.variables };
      return entrance(exchange, mapping);
    };
    const usual = mappingOf(located);
    if (!table.rules.dynamicMethodInvocation) return enter(usual);
    // The body may choose the method, and the method decides the guards, so here the body comes first.
    const choose = async (): Promise<unknown> => {
      await exchange.readInput(usual?.endpoint.acceptsFiles ?? true);
      return enter(mappingOf(located, located.method || requestedMethod(exchange))) ?? reply;
    };
    return choose().finally(() => exchange.end());
  };
}
