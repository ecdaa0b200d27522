import {
  Inject,
  Injectable,
  type OnApplicationShutdown,
  type OnModuleDestroy,
  type OnModuleInit,
} from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { compile, type Configuration } from '../compiler/compile.js';
import type { ActionSettings } from '../definitions/options/action-settings.js';
import { ConfigurationError } from '../support/errors.js';
import { listRoutes } from './action-routes.js';
import { chainGuards } from './chain-guards.js';
import { addHandler, removeHandlers, type RouteHandler } from './controllers.js';
import { requestLine, routeTable } from './development-log.js';
import { Dispatcher } from './dispatcher.js';
import { Features } from './feature.js';
import { NestContainer } from './nest-container.js';

export const ACTION_SETTINGS = Symbol('ActionSettings');

const mounted = new WeakSet<FastifyInstance>();

function misconfigured(place: string, message: string): ConfigurationError {
  return new ConfigurationError([{ place, message }]);
}

/** The library's life in one Nest application: compile, mount, serve, shut down. */
@Injectable()
export class ActionApplication implements RouteHandler, OnModuleInit, OnModuleDestroy, OnApplicationShutdown {
  readonly features = new Features();
  #compiled: Configuration | undefined;
  #dispatcher: Dispatcher | undefined;

  constructor(
    @Inject(ACTION_SETTINGS) private readonly settings: ActionSettings,
    @Inject(HttpAdapterHost) private readonly adapterHost: HttpAdapterHost,
    @Inject(ApplicationConfig) private readonly config: ApplicationConfig,
  ) {}

  /** Whole only once every feature module has been built, so it is made on first use after that. */
  get compiled(): Configuration {
    if (this.#compiled !== undefined) return this.#compiled;
    const { features } = this;
    const container = new NestContainer(features, () => this.#compiled?.runtime.plans);
    const host = { injected: container.injected, checkGuards: chainGuards(features, this.config) };
    return (this.#compiled = compile(
      this.settings,
      features.all.map(({ declarations }) => declarations),
      container,
      host,
    ));
  }

  /** Runs just before Nest registers the routes of its controllers. */
  mount(): void {
    const adapter = this.adapterHost.httpAdapter;
    if (adapter.getType() !== 'fastify') {
      throw misconfigured(
        'ActionModule',
        'It needs Fastify. Create the application with NestFactory.create(AppModule, new FastifyAdapter()).',
      );
    }
    const fastify = adapter.getInstance<FastifyInstance>();
    if (mounted.has(fastify))
      throw misconfigured(
        'ActionModule',
        'forRoot() is imported twice. Keep one, and use forFeature() for the other.',
      );
    mounted.add(fastify);
    // A listing that was asked for while providers were still being built may have missed a feature.
    this.#compiled = undefined;
    const { routes, runtime } = this.compiled;
    runtime.links.prefix = `/${this.config.getGlobalPrefix()}`.replace(/\/+/g, '/').replace(/\/$/, '');
    for (const { controllers } of this.features.all)
      for (const controller of controllers.values()) removeHandlers(controller);
    routes.forEach((route, index) => {
      const { type, packageName } = route.mapping.endpoint;
      addHandler(this.features.hostOf(type, packageName).controllers.get(type)!, route, index);
    });
    this.#dispatcher = new Dispatcher(this.compiled, adapter, this.config);
  }

  async onModuleInit(): Promise<void> {
    if (this.#dispatcher === undefined) return;
    const { runtime, views } = this.compiled;
    this.#dispatcher.addLookup();
    if (views.config.engine === 'fastify') {
      const fastify = this.adapterHost.httpAdapter.getInstance<FastifyInstance>();
      await fastify.after();
      if (!fastify.hasReplyDecorator('viewAsync')) {
        throw misconfigured(
          'option views',
          "engine is 'fastify', but no engine is set. Call app.setViewEngine() before the application starts.",
        );
      }
    }
    if (runtime.devMode) {
      runtime.logger.log(routeTable(listRoutes(this.compiled)));
      runtime.observers.add((invocation) => runtime.logger.log(requestLine(invocation)));
    }
    await runtime.sessions.store.open?.();
  }

  onModuleDestroy(): void {
    if (this.#compiled !== undefined) this.#compiled.runtime.inFlight.closing = true;
  }

  async onApplicationShutdown(): Promise<void> {
    await this.#compiled?.runtime.inFlight.drain();
    await this.#compiled?.runtime.sessions.store.close?.();
  }

  handle(index: number, request: FastifyRequest, reply: FastifyReply): unknown {
    return this.#dispatcher!.handle(index, request, reply);
  }
}
