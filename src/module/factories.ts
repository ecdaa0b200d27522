import type { FactoryProvider, InjectionToken, Type } from '@nestjs/common';
import {
  OPTIONAL_DEPS_METADATA,
  OPTIONAL_PROPERTY_DEPS_METADATA,
  PARAMTYPES_METADATA,
  PROPERTY_DEPS_METADATA,
  SELF_DECLARED_DEPS_METADATA,
} from '@nestjs/common/constants.js';
import type { Bag } from '../support/classes.js';
import { ConfigurationError } from '../support/errors.js';
import { remember } from '../support/memo.js';

/** Makes instances of a class from dependencies that Nest resolved once. */
export interface Factory {
  readonly dependencies: readonly unknown[];
  create(): object;
}

const tokens = new WeakMap<Type<object>, symbol>();

/** Nest prints the description when it cannot resolve a dependency. */
export function factoryToken(type: Type<object>): symbol {
  return remember(tokens, type, () =>
    Symbol(`${type.name}, whose dependencies come from the "imports" of its ActionModule`),
  );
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

/** Nest makes this provider request-scoped exactly when one of the dependencies is. */
export function factoryProvider(type: Type<object>): FactoryProvider<Factory> {
  const optionalIndexes = listOf<number>(OPTIONAL_DEPS_METADATA, type);
  const optionalKeys = listOf<string>(OPTIONAL_PROPERTY_DEPS_METADATA, type);
  const parameters = constructorTokens(type).map((token, index) =>
    optionalIndexes.includes(index) ? { token, optional: true } : token,
  );
  const properties = listOf<{ key: string; type: InjectionToken }>(PROPERTY_DEPS_METADATA, type);
  return {
    provide: factoryToken(type),
    inject: [
      ...parameters,
      ...properties.map(({ key, type: token }) =>
        optionalKeys.includes(key) ? { token, optional: true } : token,
      ),
    ],
    useFactory: (...dependencies: unknown[]): Factory => {
      const args = dependencies.slice(0, parameters.length);
      const values = properties.map(
        ({ key }, index) => [key, dependencies[parameters.length + index]] as const,
      );
      const create = (): object => {
        const instance = new type(...args);
        for (const [key, value] of values) if (value !== undefined) (instance as Bag)[key] = value;
        return instance;
      };
      return { dependencies, create };
    },
  };
}
