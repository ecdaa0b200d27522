import { UseFilters, UseGuards, type Type } from '@nestjs/common';
import type { AbstractHttpAdapter, ApplicationConfig } from '@nestjs/core';
import { SUCCESS } from '../action/result-names.js';
import type { Configuration } from '../compiler/compile.js';
import type { Endpoint } from '../invocation/endpoint.js';
import { ConfigurationError, type Problem } from '../support/errors.js';
import { remember } from '../support/memo.js';
import {
  BODY_METADATA,
  INTERCEPTORS_METADATA,
  PATH_METADATA,
  allKeepsRouteOptions,
  sendsOwnReply,
} from '../support/nest-internals.js';
import type { DeclaredRoute } from './action-router.js';
import { methodOf } from './controllers.js';
import type { Feature, Features } from './feature.js';
import { idleDecorator } from './idle-decorators.js';
import type { ModulePaths } from './module-paths.js';
import { PageKeeper } from './page-keeper.js';
import { PrefixExclusions } from './prefix-exclusions.js';
import { refusalFilter } from './refusal-filter.js';
import { declareRoute } from './route-declarations.js';
import { addHandler, removeHandlers } from './route-handlers.js';

export interface NestHost {
  readonly adapter: AbstractHttpAdapter;
  readonly config: ApplicationConfig;
  pathsOf(feature: Feature): ModulePaths;
}

export interface AddedRoute extends DeclaredRoute {
  /** Nest's interceptors stand between the handler and the reply. */
  readonly intercepted: boolean;
  readonly sendsOwnReply: boolean;
  /** The handler gives its body to Nest, and does not send it. */
  readonly passthrough: boolean;
}

function isIntercepted({ type, method }: Endpoint, config: ApplicationConfig): boolean {
  return (
    config.getGlobalInterceptors().length + config.getGlobalRequestInterceptors().length > 0 ||
    [type, methodOf(type, method)].some((target) => Reflect.hasMetadata(INTERCEPTORS_METADATA, target))
  );
}

/**
 * Nest 12 keeps a request whose body it sends, and all that hangs on it, until the next full garbage collection.
 * So it gets only the bodies that it has work to do on.
 */
function leavesBodyToNest({ type, method, results }: Endpoint): boolean {
  return (
    [...results.values()].some(({ mayStream }) => mayStream) ||
    BODY_METADATA.some((key) => Reflect.hasMetadata(key, methodOf(type, method)))
  );
}

function parametersOf(base: string): string[] | undefined {
  return base.match(/(?<=:)\w+/g) ?? undefined;
}

function checkDecorators({ routes, runtime }: Configuration): void {
  const errors: Problem[] = [];
  for (const endpoint of new Set(routes.map(({ mapping }) => mapping.endpoint))) {
    const problem = idleDecorator(endpoint);
    if (problem === undefined) continue;
    if (runtime.strict === undefined) runtime.logger.warn(`${problem.place}: ${problem.message}`);
    else errors.push(problem);
  }
  if (errors.length > 0) throw new ConfigurationError(errors);
}

function resetControllers(feature: Feature, controllerPath: string): void {
  for (const controller of feature.controllers.values()) {
    removeHandlers(controller);
    Reflect.defineMetadata(PATH_METADATA, controllerPath || '/', controller);
  }
}

/** Gives the generated controllers their handlers, for Nest to register. A handler knows its place in the list. */
export function addRoutes(configuration: Configuration, features: Features, host: NestHost): AddedRoute[] {
  checkDecorators(configuration);
  const { routes, table } = configuration;
  const { adapter, config } = host;
  const canUseAll = allKeepsRouteOptions(adapter);
  const exclusionsByFeature = new Map<Feature, PrefixExclusions>();
  for (const feature of features.all) resetControllers(feature, host.pathsOf(feature).controller);

  const added: AddedRoute[] = [];
  for (const route of routes) {
    const { endpoint } = route.mapping;
    const feature = features.hostOf(endpoint.type, endpoint.packageName);
    const controller: Type<object> = feature.controllers.get(endpoint.type)!;
    const exclusions = remember(exclusionsByFeature, feature, () => {
      const paths = host.pathsOf(feature);
      return new PrefixExclusions(config, paths.own + paths.controller, table.rules.extensions);
    });
    const inherited = parametersOf(config.getGlobalPrefix() + exclusions.controllerPath);
    const ownReply = sendsOwnReply(endpoint.type, endpoint.method);
    const intercepted = isIntercepted(endpoint, config);
    const passthrough = intercepted || leavesBodyToNest(endpoint);
    const filter = refusalFilter(endpoint, adapter);
    const rendersPage = endpoint.results.get(SUCCESS)?.description.startsWith('view ') ?? false;
    const decorators = [
      ...(intercepted ? [UseGuards(new PageKeeper(rendersPage))] : []),
      ...(filter === undefined ? [] : [UseFilters(filter)]),
    ];
    for (const declaration of declareRoute(route, canUseAll, exclusions)) {
      const { kind, method, paths, documented } = declaration;
      addHandler(controller, {
        index: added.length,
        type: endpoint.type,
        methodName: endpoint.method,
        method,
        paths,
        asksTable: kind !== 'fixed',
        documented,
        passthrough,
        decorators,
      });
      added.push({ declaration, exclusions, inherited, intercepted, passthrough, sendsOwnReply: ownReply });
    }
  }
  return added;
}
