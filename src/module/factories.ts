import { Scope, type ClassProvider, type InjectionToken, type Type } from '@nestjs/common';
import type { Bag } from '../support/classes.js';
import { ConfigurationError } from '../support/errors.js';
import { remember } from '../support/memo.js';
import {
  OPTIONAL_DEPS_METADATA,
  OPTIONAL_PROPERTY_DEPS_METADATA,
  PARAMTYPES_METADATA,
  PROPERTY_DEPS_METADATA,
  SCOPE_OPTIONS_METADATA,
  SELF_DECLARED_DEPS_METADATA,
} from '../support/nest-internals.js';

/** Makes instances of a class from dependencies that Nest resolved once. */
export interface Factory {
  readonly dependencies: readonly unknown[];
  create(): object;
}

const sharedTokens = new WeakMap<Type<object>, symbol>();
const requestTokens = new WeakMap<Type<object>, symbol>();

/** Nest makes this provider request-scoped exactly when one of the dependencies is. */
export function factoryToken(type: Type<object>): symbol {
  return remember(sharedTokens, type, () => Symbol(type.name));
}

/** Always request-scoped, so that each instance gets transient dependencies of its own. */
export function requestFactoryToken(type: Type<object>): symbol {
  return remember(requestTokens, type, () => Symbol(`${type.name} for one request`));
}

export function declaredScope(type: Type<object>): Scope | undefined {
  return (Reflect.getMetadata(SCOPE_OPTIONS_METADATA, type) as { scope?: Scope } | undefined)?.scope;
}

function listOf<T>(key: string, type: Type<object>): T[] {
  return [...((Reflect.getMetadata(key, type) as T[] | undefined) ?? [])];
}

function constructorTokens(type: Type<object>): InjectionToken[] {
  const parameters = listOf<InjectionToken>(PARAMTYPES_METADATA, type);
  for (const { index, param } of listOf<{ index: number; param: InjectionToken }>(
    SELF_DECLARED_DEPS_METADATA,
    type,
  ))
    parameters[index] = param;
  if (parameters.length < type.length) {
    const message =
      'Its constructor takes arguments, but their types were not recorded. Add @Injectable() to the class, and turn on emitDecoratorMetadata.';
    throw new ConfigurationError([{ place: `class ${type.name}`, message }]);
  }
  return parameters;
}

function injectedProperties(type: Type<object>): { key: string; type: InjectionToken }[] {
  return listOf(PROPERTY_DEPS_METADATA, type);
}

/** Those of the constructor, then those of the properties. */
export function dependencyTokens(type: Type<object>): InjectionToken[] {
  return [...constructorTokens(type), ...injectedProperties(type).map((property) => property.type)];
}

export function factoryOf(type: Type<object>, dependencies: readonly unknown[]): Factory {
  const properties = injectedProperties(type);
  const args = dependencies.slice(0, dependencies.length - properties.length);
  const create = (): object => {
    const instance = new type(...args);
    properties.forEach(({ key }, index) => {
      const value = dependencies[args.length + index];
      if (value !== undefined) (instance as Bag)[key] = value;
    });
    return instance;
  };
  return { dependencies, create };
}

/** Nest builds this in the class's place. It has the class's prototype, which is what `INQUIRER` is made from. */
function standInFor(type: Type<object>, tokens: readonly InjectionToken[]): Type<Factory> {
  function StandIn(...dependencies: unknown[]): Factory {
    return factoryOf(type, dependencies);
  }
  StandIn.prototype = type.prototype;
  // Nest prints the name when it cannot resolve a dependency.
  const name = `${type.name}, whose dependencies come from the "imports" of its ActionModule`;
  Object.defineProperty(StandIn, 'name', { value: name });
  const properties = injectedProperties(type);
  const optionalKeys = listOf<string>(OPTIONAL_PROPERTY_DEPS_METADATA, type);
  const optional = [
    ...listOf<number>(OPTIONAL_DEPS_METADATA, type),
    ...properties.flatMap(({ key }, index) =>
      optionalKeys.includes(key) ? [tokens.length - properties.length + index] : [],
    ),
  ];
  Reflect.defineMetadata(PARAMTYPES_METADATA, tokens, StandIn);
  Reflect.defineMetadata(OPTIONAL_DEPS_METADATA, optional, StandIn);
  return StandIn as unknown as Type<Factory>;
}

/** A class with no dependencies needs none. */
export function factoryProviders(type: Type<object>): ClassProvider<Factory>[] {
  const tokens = dependencyTokens(type);
  if (tokens.length === 0) return [];
  return [
    { provide: factoryToken(type), useClass: standInFor(type, tokens), scope: Scope.DEFAULT },
    { provide: requestFactoryToken(type), useClass: standInFor(type, tokens), scope: Scope.REQUEST },
  ];
}
