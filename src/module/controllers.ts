import { Controller, Inject, Scope, VERSION_NEUTRAL, type Type } from '@nestjs/common';
import type { ActionSettings } from '../definitions/options/action-settings.js';
import { methodNames, type Bag } from '../support/classes.js';
import { remember } from '../support/memo.js';
import {
  INJECTION_KEY,
  METHOD_METADATA,
  PARAMTYPES_METADATA,
  PATH_METADATA,
  ROUTE_ARGS_METADATA,
  VERSION_METADATA,
} from '../support/nest-internals.js';
import { declaredScope, dependencyTokens, factoryToken } from './factories.js';

export const DISPATCHER = Symbol('Dispatcher');

/** How the action is built and where it is served are ours to decide. Everything else is carried over. */
function isCarried(key: unknown): boolean {
  return (
    typeof key !== 'string' || !(INJECTION_KEY.test(key) || key === PATH_METADATA || key === METHOD_METADATA)
  );
}

function carryMetadata(from: object, to: object): void {
  for (const key of Reflect.getMetadataKeys(from) as unknown[]) {
    if (isCarried(key)) Reflect.defineMetadata(key, Reflect.getMetadata(key, from), to);
  }
}

export function methodOf(type: Type<object>, method: string): object {
  return (type.prototype as Bag)[method] as object;
}

/** What decorators such as `@Param()` say of the method's parameters, by Nest's own keys. */
export function decoratedParameters(
  type: Type<object>,
  method: string,
): Record<string, { index: number }> | undefined {
  return Reflect.getMetadata(ROUTE_ARGS_METADATA, type, method) as
    Record<string, { index: number }> | undefined;
}

/** Gives the controller a method with the name, the metadata and the parameter decorators of the action's. */
export function addMethod(
  controller: Type<object>,
  key: string,
  type: Type<object>,
  method: string,
  body: object,
): PropertyDescriptor {
  const prototype = controller.prototype as object;
  Object.defineProperty(body, 'name', { value: method });
  carryMetadata(methodOf(type, method), body);
  const descriptor = { value: body, configurable: true, writable: true };
  Object.defineProperty(prototype, key, descriptor);
  const parameters = decoratedParameters(type, method);
  Reflect.defineMetadata(ROUTE_ARGS_METADATA, { ...parameters }, controller, key);
  const types: unknown =
    parameters && Reflect.getMetadata(PARAMTYPES_METADATA, type.prototype as object, method);
  Reflect.defineMetadata(PARAMTYPES_METADATA, types ?? [], prototype, key);
  if (parameters === undefined) return descriptor;
  // Swagger looks them up by the function's name, and Nest by the key.
  Reflect.defineMetadata(ROUTE_ARGS_METADATA, parameters, controller, method);
  Reflect.defineMetadata(PARAMTYPES_METADATA, types, prototype, method);
  return descriptor;
}

/**
 * A controller with the action class's name and metadata, and so far no routes. Nest looks for guards,
 * pipes and filters when it scans the module, but for routes only later, when all packages and settings are known.
 */
function createController(type: Type<object>, hasMetadata: (method: object) => boolean): Type<object> {
  class ActionController {
    constructor(@Inject(DISPATCHER) readonly dispatcher: unknown) {}
  }
  Object.defineProperty(ActionController, 'name', { value: type.name });
  Controller(declaredScope(type) === Scope.REQUEST ? { scope: Scope.REQUEST } : {})(ActionController);
  // So that Nest makes the controller request-scoped, or durable, when a dependency of the action is.
  if (dependencyTokens(type).length > 0) Inject(factoryToken(type))(ActionController, undefined, 1);
  carryMetadata(type, ActionController);
  for (const method of methodNames(type)) {
    if (hasMetadata(methodOf(type, method)) || decoratedParameters(type, method) !== undefined)
      addMethod(ActionController, `enhancers of ${method}`, type, method, () => undefined);
  }
  return ActionController;
}

/** A controller with no version gets Nest's `defaultVersion`, which would move an older application's pages. */
export function setVersions(
  controllers: ReadonlyMap<Type<object>, Type<object>>,
  { version, strict }: ActionSettings,
): void {
  const usual = version ?? (strict ? undefined : VERSION_NEUTRAL);
  for (const [type, controller] of controllers)
    Reflect.defineMetadata(
      VERSION_METADATA,
      Reflect.getMetadata(VERSION_METADATA, type) ?? usual,
      controller,
    );
}

/** By the class of the action. */
export function createControllers(types: Iterable<Type<object>>): Map<Type<object>, Type<object>> {
  // Most methods are inherited, by every action from the same base class.
  const known = new Map<object, boolean>();
  const hasMetadata = (method: object): boolean =>
    remember(known, method, () => Reflect.getMetadataKeys(method).length > 0);
  return new Map([...types].map((type) => [type, createController(type, hasMetadata)]));
}
