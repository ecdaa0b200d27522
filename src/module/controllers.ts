import { All, Controller, HttpCode, Inject, Req, Res, VERSION_NEUTRAL, type Type } from '@nestjs/common';
import { HTTP_CODE_METADATA, VERSION_METADATA } from '@nestjs/common/constants.js';
import { RouteConfig } from '@nestjs/platform-fastify';
import { FASTIFY_ROUTE_CONFIG_METADATA } from '@nestjs/platform-fastify/constants.js';
import type { FastifyReply, FastifyRequest, RouteOptions } from 'fastify';
import type { Route } from '../compiler/routes.js';
import { methodNames, type Bag } from '../support/classes.js';
import { remember } from '../support/memo.js';
import { INJECTION_KEY } from './enhancers.js';

/** In a Fastify route's config: the index of the action route that it serves. */
const ROUTE_INDEX = 'nestjsActionsRoute';
export const ROUTE_HANDLER = Symbol('ActionApplication');

export interface RouteHandler {
  handle(index: number, request: FastifyRequest, reply: FastifyReply): unknown;
}

const HANDLER_PREFIX = 'route ';

/** How the action is built and where it is served are ours to decide. Everything else is carried over. */
function isCarried(key: unknown): boolean {
  return typeof key !== 'string' || !(INJECTION_KEY.test(key) || key === 'path' || key === 'method');
}

function carryMetadata(from: object, to: object): void {
  for (const key of Reflect.getMetadataKeys(from) as unknown[]) {
    if (isCarried(key)) Reflect.defineMetadata(key, Reflect.getMetadata(key, from), to);
  }
}

function addMethod(
  controller: Type<object>,
  key: string,
  type: Type<object>,
  method: string,
  body: object,
): PropertyDescriptor {
  Object.defineProperty(body, 'name', { value: method });
  carryMetadata((type.prototype as Bag)[method] as object, body);
  const descriptor = { value: body, configurable: true, writable: true };
  Object.defineProperty(controller.prototype, key, descriptor);
  return descriptor;
}

/**
 * A controller with the action class's name and metadata, and so far no routes. Nest looks for guards
 * and filters when it scans the module, but for routes only later, when all packages and settings are known.
 */
function createController(type: Type<object>, isDecorated: (method: object) => boolean): Type<object> {
  class ActionController {
    constructor(@Inject(ROUTE_HANDLER) readonly application: RouteHandler) {}
  }
  Object.defineProperty(ActionController, 'name', { value: type.name });
  Controller({
    version: (Reflect.getMetadata(VERSION_METADATA, type) as string | undefined) ?? VERSION_NEUTRAL,
  })(ActionController);
  carryMetadata(type, ActionController);
  for (const method of methodNames(type)) {
    if (isDecorated((type.prototype as Bag)[method] as object))
      addMethod(ActionController, `enhancers of ${method}`, type, method, () => undefined);
  }
  return ActionController;
}

/** By the class of the action. */
export function createControllers(types: Iterable<Type<object>>): Map<Type<object>, Type<object>> {
  // Most methods are inherited, by every action from the same base class.
  const decorated = new Map<object, boolean>();
  const isDecorated = (method: object): boolean =>
    remember(decorated, method, () => Reflect.getMetadataKeys(method).length > 0);
  return new Map([...types].map((type) => [type, createController(type, isDecorated)]));
}

/** A module that serves a second application, as in tests, still has the handlers of the first. */
export function removeHandlers(controller: Type<object>): void {
  const prototype = controller.prototype as Bag;
  for (const key of Object.getOwnPropertyNames(prototype))
    if (key.startsWith(HANDLER_PREFIX)) delete prototype[key];
}

export function addHandler(controller: Type<object>, { mapping, paths }: Route, index: number): void {
  const { type, method } = mapping.endpoint;
  const key = HANDLER_PREFIX + index;
  function handler(
    this: { application: RouteHandler },
    request: FastifyRequest,
    reply: FastifyReply,
  ): unknown {
    return this.application.handle(index, request, reply);
  }
  const descriptor = addMethod(controller, key, type, method, handler);
  const prototype = controller.prototype as object;
  Req()(prototype, key, 0);
  Res({ passthrough: true })(prototype, key, 1);
  const decorators = [
    // Nest builds a handler only for a route, so one with no fixed path gets a name that is never served.
    All(paths.length > 0 ? [...paths] : `/~pattern/${index}`),
    HttpCode((Reflect.getMetadata(HTTP_CODE_METADATA, handler) as number | undefined) ?? 200),
    RouteConfig({
      ...(Reflect.getMetadata(FASTIFY_ROUTE_CONFIG_METADATA, handler) as object | undefined),
      [ROUTE_INDEX]: index,
    }),
  ];
  for (const decorate of decorators) decorate(prototype, key, descriptor);
}

/** Nest 11 leaves the config off a route for all methods, but its handler still carries it. */
export function routeIndexOf({ config, handler }: RouteOptions): number | undefined {
  const indexIn = (source: unknown): number | undefined =>
    (source as Record<string, number> | undefined)?.[ROUTE_INDEX];
  return indexIn(config) ?? indexIn(Reflect.getMetadata(FASTIFY_ROUTE_CONFIG_METADATA, handler));
}
