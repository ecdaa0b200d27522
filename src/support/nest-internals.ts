// Every reliance on a part of Nest that its manual does not describe. test/nest-internals.test.ts pins each one.
import type { RequestMethod, Type } from '@nestjs/common';
import {
  MODULE_PATH,
  REDIRECT_METADATA,
  RENDER_METADATA,
  RESPONSE_PASSTHROUGH_METADATA,
  ROUTE_ARGS_METADATA,
  SSE_METADATA,
} from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import type { AbstractHttpAdapter, ApplicationConfig, ContextId, ModulesContainer } from '@nestjs/core';
import { REQUEST_CONTEXT_ID } from '@nestjs/core/router/request/request-constants.js';
import { isRouteExcluded } from '@nestjs/core/router/utils/index.js';

export {
  GUARDS_METADATA,
  HTTP_CODE_METADATA,
  INJECTABLE_WATERMARK,
  INTERCEPTORS_METADATA,
  METHOD_METADATA,
  OPTIONAL_DEPS_METADATA,
  OPTIONAL_PROPERTY_DEPS_METADATA,
  PARAMTYPES_METADATA,
  PATH_METADATA,
  PROPERTY_DEPS_METADATA,
  RENDER_METADATA,
  ROUTE_ARGS_METADATA,
  SCOPE_OPTIONS_METADATA,
  SELF_DECLARED_DEPS_METADATA,
  VERSION_METADATA,
} from '@nestjs/common/constants.js';

// Spelt out, since @nestjs/platform-fastify may be absent: were it a required peer, npm would install
// its latest release beside Nest 11, and `nest add` would fail there.
export const FASTIFY_ROUTE_CONFIG_METADATA = '__fastify_route_config__';
export const FASTIFY_ROUTE_CONSTRAINTS_METADATA = '__fastify_route_constraints__';
export const FASTIFY_ROUTE_SCHEMA_METADATA = '__fastify_route_schema__';

/** The decorators by which Nest answers in its own way, whatever `@Res()` says. */
export const BODY_METADATA = [REDIRECT_METADATA, RENDER_METADATA, SSE_METADATA];
/** The metadata that the compiler and the injector write. */
export const INJECTION_KEY = /^(?:design:|self:|optional:|scope:options$|__injectable__$)/;
/** What `@SerializeOptions` writes. */
export const SERIALIZE_OPTIONS_METADATA = 'class_serializer:options';
export const SWAGGER_KEY = /^swagger\//;
export const SWAGGER_EXCLUSION = ['swagger/apiExcludeEndpoint', { disable: true }] as const;

/** Nest 11 leaves the version, the constraints and the config off a route that is declared with `@All`. */
export function allKeepsRouteOptions(adapter: AbstractHttpAdapter): boolean {
  return String((Object.getPrototypeOf(adapter) as AbstractHttpAdapter).all).includes('injectRouteOptions');
}

/** The method takes `@Res()` without `passthrough`, and so has promised to send the reply. */
export function sendsOwnReply(type: Type<object>, method: string): boolean {
  const keys = Object.keys(
    (Reflect.getMetadata(ROUTE_ARGS_METADATA, type, method) as object | undefined) ?? {},
  );
  return (
    keys.some((key) => key.startsWith(`${RouteParamtypes.RESPONSE}:`)) &&
    Reflect.getMetadata(RESPONSE_PASSTHROUGH_METADATA, type, method) !== true
  );
}

/** What `RouterModule` has given the module, or empty. */
export function modulePathOf(module: Type<unknown>, modules: ModulesContainer): string {
  const path = (Reflect.getMetadata(MODULE_PATH + modules.applicationId, module) ??
    Reflect.getMetadata(MODULE_PATH, module)) as string | undefined;
  return path?.replace(/\/$/, '') ?? '';
}

/** The `exclude` of `setGlobalPrefix`, in path-to-regexp's syntax. */
export function prefixExclusions(config: ApplicationConfig): string[] {
  if (config.getGlobalPrefix() === '') return [];
  return (config.getGlobalPrefixOptions().exclude ?? []).map(({ path }) => path.replace(/^\/?/, '/'));
}

export function isExcludedFromPrefix(
  config: ApplicationConfig,
  path: string,
  method: RequestMethod,
): boolean {
  return isRouteExcluded(config.getGlobalPrefixOptions().exclude ?? [], path, method);
}

/** Tells which middleware Nest is mounting, as it looks each one up in its module just before. */
export function followMountedMiddleware(modules: ModulesContainer): { take(): unknown; stop(): void } {
  let latest: unknown;
  const collections = [...modules.values()].map(({ middlewares }) => middlewares);
  for (const collection of collections)
    collection.get = (type) => Map.prototype.get.call(collection, (latest = type)) as never;
  return {
    take() {
      const taken = latest;
      latest = undefined;
      return taken;
    },
    stop: () => collections.forEach((collection) => Reflect.deleteProperty(collection, 'get')),
  };
}

/** Nest 12's `routeConflictPolicy`. */
export function refusesDuplicateRoutes(config: ApplicationConfig): boolean {
  const { getRouteConflictPolicy } = config as {
    getRouteConflictPolicy?(): { duplicate?: string } | undefined;
  };
  return getRouteConflictPolicy?.call(config)?.duplicate === 'error';
}

/** What `ContextIdFactory.getByRequest` finds. Nest sets it for a request-scoped controller. */
export function contextIdOn(request: object): ContextId | undefined {
  return (request as { [REQUEST_CONTEXT_ID]?: ContextId })[REQUEST_CONTEXT_ID];
}

export function setContextId(request: object, contextId: ContextId): void {
  Object.defineProperty(request, REQUEST_CONTEXT_ID, { value: contextId });
}

const MAKE_ID = Symbol('make context id');

// One descriptor for all requests, so that they keep one shape.
const DEFERRED_ID = {
  configurable: true,
  get(this: { [MAKE_ID](request: object): ContextId }): ContextId {
    Reflect.deleteProperty(this, REQUEST_CONTEXT_ID);
    return this[MAKE_ID](this);
  },
};

/**
 * Calls `make`, which must set the id, when the id is first read. Few requests need one, and Nest keeps
 * each in a WeakMap, which holds the whole request until a full collection.
 */
export function deferContextId<R extends object>(request: R, make: (request: R) => ContextId): void {
  if (REQUEST_CONTEXT_ID in request) return;
  (request as { [MAKE_ID]?: typeof make })[MAKE_ID] = make;
  Object.defineProperty(request, REQUEST_CONTEXT_ID, DEFERRED_ID);
}
