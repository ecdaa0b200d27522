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
import { mappingOf, type Located } from '../compiler/action-table.js';
import type { Configuration } from '../compiler/compile.js';
import { needsLookup, type Route } from '../compiler/routes.js';
import type { Endpoint, ActionMapping } from '../invocation/endpoint.js';
import { Exchange } from '../invocation/exchange.js';
import { installBodyParsers } from '../request/body-parsers.js';
import { METHOD_PREFIX } from '../request/parameters.js';
import { ConfigurationError } from '../support/errors.js';
import { routeIndexOf, type RouteHandler } from './controllers.js';
import { hasEnhancers } from './enhancers.js';
import { Entrances, errandOf, pendingReply, type Entrance, type NestHandler } from './entrances.js';
import { LookupRoute } from './lookup-route.js';
import { RouteOwners } from './route-owners.js';

/** An image button sends its name with `.x` and `.y`. */
function requestedMethod({ parameters }: Exchange): string | undefined {
  const name = parameters.keys().find((key) => key.startsWith(METHOD_PREFIX));
  return name?.slice(METHOD_PREFIX.length).replace(/\.[xy]$/, '');
}

/** Connects Fastify to the endpoints. An endpoint has one entrance, so no alias of it can skip a guard. */
export class Dispatcher implements RouteHandler {
  readonly #lookup: LookupRoute | undefined;
  readonly #preParsing: preParsingHookHandler;
  readonly #entrances = new Map<Endpoint, Entrance>();
  readonly #ways: Entrances;

  constructor(
    private readonly application: Configuration,
    adapter: AbstractHttpAdapter,
    private readonly config: ApplicationConfig,
  ) {
    const { table, routes, runtime } = application;
    const fastify = adapter.getInstance<FastifyInstance>();
    this.#lookup = needsLookup(table, routes)
      ? new LookupRoute(fastify, table, runtime.links.prefix)
      : undefined;
    this.#preParsing = installBodyParsers(fastify);
    this.#ways = new Entrances(adapter, runtime.devMode);
    const owners = new RouteOwners();
    fastify.addHook('onRoute', (options) => {
      const route = routes[routeIndexOf(options) ?? -1];
      if (route !== undefined) this.#adopt(route, options);
      owners.claim(options, route?.mapping.endpoint.place);
    });
  }

  /** Call once Nest has registered its routes. */
  addLookup(): void {
    const { routes } = this.application;
    const lost = routes.find(({ mapping }) => !this.#entrances.has(mapping.endpoint))?.mapping.endpoint;
    if (lost !== undefined) {
      const message =
        'Its route did not reach Fastify as Nest built it. Look for a route of the host at the same path, or a plugin that replaces handlers.';
      throw new ConfigurationError([{ place: lost.place, message }]);
    }
    this.#lookup?.add(this.#preParsing, this.#dispatch);
  }

  handle(index: number, request: FastifyRequest, reply: FastifyReply): unknown {
    const { runtime, routes } = this.application;
    const errand = errandOf(request);
    return errand === undefined
      ? this.#ways.bodyFor(new Exchange(runtime, request, reply), routes[index]!.mapping)
      : errand();
  }

  #adopt({ mapping, paths }: Route, options: RouteOptions): void {
    const { table, runtime } = this.application;
    const { endpoint } = mapping;
    const nestHandler = options.handler as NestHandler;
    // A handler without Nest's metadata is one that a plugin has wrapped.
    const idle =
      Reflect.hasMetadata(FASTIFY_ROUTE_CONFIG_METADATA, nestHandler) && !hasEnhancers(endpoint, this.config);
    const enter = idle ? this.#ways.besideNest(nestHandler) : this.#ways.throughNest(nestHandler);
    this.#entrances.set(endpoint, enter);

    const path =
      paths.filter((each) => options.url.endsWith(each)).sort((a, b) => b.length - a.length)[0] ?? paths[0];
    options.method = path === undefined ? [] : [...(endpoint.verbs ?? VERBS)];
    if (path === undefined) return;
    runtime.links.mounted(
      path,
      path === '/' ? options.url.replace(/\/$/, '') : options.url.slice(0, -path.length),
    );
    options.preParsing = [this.#preParsing].concat(options.preParsing ?? []);
    if (table.rules.dynamicMethodInvocation) {
      const located = table.locate(path)!;
      options.handler = (request, reply) => this.#dispatch(located, request, reply);
    } else if (idle) {
      const handler: NestHandler = (request, reply) =>
        enter(new Exchange(runtime, request, reply), mapping) ?? pendingReply(options, handler, reply);
      options.handler = handler;
    }
  }

  readonly #dispatch = (located: Located, request: FastifyRequest, reply: FastifyReply): unknown => {
    const { runtime, table } = this.application;
    const exchange = new Exchange(runtime, request, reply);
    const enter = (mapping: ActionMapping | undefined): unknown => {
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
    // Files have been read by now, even if a guard then turns the request away.
    return choose().finally(() => exchange.end());
  };
}
