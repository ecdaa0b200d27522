import {
  Inject,
  Injectable,
  type OnApplicationShutdown,
  type OnModuleDestroy,
  type OnModuleInit,
} from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { NONE } from '../action/result-names.js';
import { compile, type Configuration } from '../compiler/compile.js';
import { earlyRules } from '../compiler/settings/settings.js';
import type { ActionSettings } from '../definitions/options/action-settings.js';
import { exchangeOf, type Exchange } from '../invocation/exchange.js';
import { whenOver } from '../invocation/reply-watch.js';
import { serve } from '../invocation/serve.js';
import { HTML } from '../results/page.js';
import { ConfigurationError } from '../support/errors.js';
import { andThen, attempt } from '../support/maybe-promise.js';
import { refusesDuplicateRoutes } from '../support/nest-internals.js';
import { developmentErrorPage, showUnhandledError } from '../views/error-page.js';
import { ActionRouter, mappingFor } from './action-router.js';
import { listRoutes, type ActionRouteInfo } from './action-routes.js';
import { addRoutes, type AddedRoute } from './add-routes.js';
import { chainGuards } from './chain-guards.js';
import { setVersions } from './controllers.js';
import { requestLine, routeTable } from './development-log.js';
import { Features, type Feature } from './feature.js';
import { MiddlewareSpellings } from './middleware-spellings.js';
import { modulePaths, type ModulePaths } from './module-paths.js';
import { NestContainer } from './nest-container.js';
import { notePage } from './page-keeper.js';
import { passToFilters } from './refusal-filter.js';
import type { MethodArguments, RouteDispatcher } from './route-handlers.js';
import { routerOptionsOf } from './router-options.js';

export const ACTION_SETTINGS = Symbol('ActionSettings');

const mounted = new WeakSet<FastifyInstance>();

function misconfigured(message: string): ConfigurationError {
  return new ConfigurationError([{ place: 'ActionModule', message }]);
}

/** In development, an error that has a page is answered with that page. */
function answerError(exchange: Exchange, error: unknown): string {
  const { runtime, reply } = exchange;
  if (!runtime.devMode) return passToFilters(error);
  const shown = developmentErrorPage(error);
  if (shown === undefined) {
    showUnhandledError(exchange, error);
    return passToFilters(error);
  }
  runtime.logger.error(error);
  reply.code(shown.status).type(HTML);
  return shown.page;
}

/** A method with `@Res()` that named no result may send its reply later, as a controller's may. */
function ownReply({ invocation, reply }: Exchange): Promise<void> | undefined {
  const wasLeftToMethod =
    invocation?.result === NONE && invocation.stoppedBy === undefined && invocation.previous === undefined;
  return wasLeftToMethod ? whenOver(reply) : undefined;
}

/** The library's life in one Nest application: compile, mount, serve, shut down. */
@Injectable()
export class Dispatcher implements RouteDispatcher, OnModuleInit, OnModuleDestroy, OnApplicationShutdown {
  readonly features = new Features();
  readonly #spellings: MiddlewareSpellings;
  #configuration: Configuration | undefined;
  #routes: readonly AddedRoute[] = [];
  #router: ActionRouter | undefined;
  #finishMounting: (() => void) | undefined;

  constructor(
    @Inject(ACTION_SETTINGS) private readonly settings: ActionSettings,
    @Inject(HttpAdapterHost) private readonly adapterHost: HttpAdapterHost,
    @Inject(ApplicationConfig) private readonly config: ApplicationConfig,
    @Inject(ModulesContainer) private readonly modules: ModulesContainer,
  ) {
    this.#spellings = new MiddlewareSpellings(earlyRules(settings));
    // A testing module gets its adapter after its providers, and a context without HTTP gets none.
    adapterHost.init$.subscribe(() => {
      if (adapterHost.httpAdapter) this.#spellings.coverUse(adapterHost.httpAdapter);
    });
  }

  add(feature: Feature): void {
    if (this.#router !== undefined)
      this.configuration.runtime.logger.warn(
        'ActionModule.forFeature() was loaded lazily, when no route can be added, so its actions are not served. Import its module at start-up.',
      );
    this.features.add(feature);
    setVersions(feature.controllers, this.settings);
  }

  /** Whole only once every feature module has been built, so it is made on first use after that. */
  get configuration(): Configuration {
    if (this.#configuration !== undefined) return this.#configuration;
    const { features } = this;
    const container = new NestContainer(features, () => this.#configuration?.runtime.plans);
    return (this.#configuration = compile(
      this.settings,
      features.all.map((feature) => ({
        declarations: feature.declarations,
        path: this.#pathsOf(feature).namespace,
      })),
      container,
      {
        injected: container.injected,
        checkGuards: chainGuards(features, this.config),
        router: routerOptionsOf(this.adapterHost.httpAdapter?.getInstance<FastifyInstance>()),
      },
    ));
  }

  /** Runs just before Nest registers middleware, and then the routes of its controllers. */
  mount(): void {
    const { config } = this;
    const adapter = this.adapterHost.httpAdapter;
    if (adapter.getType() !== 'fastify')
      throw misconfigured(
        'It needs Fastify. Install @nestjs/platform-fastify, and create the application with NestFactory.create(AppModule, new FastifyAdapter()).',
      );
    const fastify = adapter.getInstance<FastifyInstance>();
    if (mounted.has(fastify))
      throw misconfigured('forRoot() is imported twice. Keep one, and use forFeature() for the other.');
    mounted.add(fastify);
    // A listing that was asked for while providers were still being built may have missed a feature.
    this.#configuration = undefined;
    const { configuration } = this;
    const { links, strict } = configuration.runtime;
    links.globalPrefix = `/${config.getGlobalPrefix()}`.replace(/\/+/g, '/').replace(/\/$/, '');
    this.#routes = addRoutes(configuration, this.features, { adapter, config, pathsOf: this.#pathsOf });
    const router = (this.#router = new ActionRouter(fastify, configuration, this.#routes));
    links.targets = this.#spellings.mounted = router.mounted;
    const stopCovering = this.#spellings.coverModules(adapter, this.modules);
    this.#finishMounting = () => {
      stopCovering();
      router.finish(strict !== undefined || refusesDuplicateRoutes(config));
    };
  }

  async onModuleInit(): Promise<void> {
    if (this.#finishMounting === undefined) return;
    this.#finishMounting();
    const { runtime, views } = this.configuration;
    await views.open(this.adapterHost.httpAdapter.getInstance<FastifyInstance>());
    if (runtime.devMode) {
      runtime.logger.log(routeTable(this.listRoutes()));
      runtime.observers.add((invocation) => runtime.logger.log(requestLine(invocation)));
    }
    await runtime.sessions.store.open?.();
  }

  onModuleDestroy(): void {
    if (this.#configuration !== undefined) this.#configuration.runtime.inFlight.closing = true;
  }

  async onApplicationShutdown(): Promise<void> {
    await this.#configuration?.runtime.inFlight.drain();
    await this.#configuration?.runtime.sessions.store.close?.();
  }

  listRoutes(): ActionRouteInfo[] {
    return listRoutes(this.configuration, this.#router?.mounted.usualBases ?? new Map());
  }

  /** The body of every generated handler. */
  dispatch(index: number, request: FastifyRequest, reply: FastifyReply, args?: MethodArguments): unknown {
    const route = this.#routes[index]!;
    const { intercepted } = route;
    const exchange = exchangeOf(this.#configuration!.runtime, request, reply);
    if (args !== undefined) {
      exchange.methodArguments = args;
      // One of them may be the reply.
      exchange.watchReply();
    }
    if (intercepted) notePage(reply, undefined);
    let body = attempt(
      () => serve(exchange, mappingFor(route, request)),
      (error) => answerError(exchange, error),
    );
    if (route.sendsOwnReply) body = andThen(body, (made) => made ?? ownReply(exchange));
    if (!route.passthrough)
      return andThen(body, (made) => void this.adapterHost.httpAdapter.reply(reply, made));
    return intercepted ? andThen(body, (page) => notePage(reply, page)) : body;
  }

  readonly #pathsOf = (feature: Feature): ModulePaths =>
    modulePaths(feature.module, feature.isRoot, this.modules);
}
