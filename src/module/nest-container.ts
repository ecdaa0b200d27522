import { Scope, type InjectionToken, type NestInterceptor, type Type } from '@nestjs/common';
import type { ContextId } from '@nestjs/core';
import type { FastifyRequest } from 'fastify';
import type { Container } from '../compiler/container.js';
import { AWARE_METHODS } from '../interceptors/servlet-config.js';
import type { Provide } from '../invocation/endpoint.js';
import { Injected } from '../invocation/injected.js';
import type { BindingPlans } from '../binding/plans.js';
import { hasMethod, isNothing, methodNames } from '../support/classes.js';
import { andThen } from '../support/maybe-promise.js';
import { remember } from '../support/memo.js';
import { deferContextId } from '../support/nest-internals.js';
import { capitalize } from '../support/text.js';
import { dependencyTokens, factoryOf, factoryToken, requestFactoryToken, type Factory } from './factories.js';
import type { Features } from './feature.js';
import { contextIdOf, isSingleton, resolveFor, scopeOf } from './request-scope.js';

type Found<T> = { instance: T } | { provide: Provide<T> };

const HOOKS = [
  'prepare',
  'validate',
  'getModel',
  'setModel',
  'withUploadedFiles',
  ...AWARE_METHODS.map(([method]) => method),
];

/** The stack is built from the class, so a hook that only instances have would be skipped without a word. */
function assertHooksAreMethods(type: Type<object>, functionFields: readonly string[]): void {
  const specific = methodNames(type).flatMap((method) =>
    ['prepare', 'prepareDo', 'validate', 'validateDo'].map((prefix) => prefix + capitalize(method)),
  );
  const hook = functionFields.find(
    (name) => [...HOOKS, ...specific].includes(name) && !hasMethod(type, name),
  );
  if (hook !== undefined)
    throw new TypeError(
      `${type.name}.${hook} is a property that holds a function. Write it as a method, or it is never called.`,
    );
}

export class NestContainer implements Container {
  readonly injected = new Injected();
  readonly #inspected = new WeakSet<Type<object>>();
  readonly #samples = new Map<Type<object>, { instance?: object }>();

  constructor(
    private readonly features: Features,
    private readonly plans: () => BindingPlans | undefined,
  ) {}

  actions(type: Type<object>, packageName: string): Provide<object> {
    const factory = this.#actionFactory(type, packageName);
    const create = ({ create: make, dependencies }: Factory): object => {
      const action = make();
      if (!this.#inspected.has(type)) this.#inspect(type, action, dependencies);
      return action;
    };
    if ('instance' in factory) {
      this.injected.addServices(factory.instance.dependencies);
      const { moduleRef } = this.features.hostOf(type, packageName);
      if (factory.instance.dependencies.length === 0) return () => create(factory.instance);
      // Its dependencies may ask for the request's id, as under a request-scoped controller.
      const makeId = (request: FastifyRequest): ContextId => contextIdOf(request, moduleRef);
      return (request) => (deferContextId(request, makeId), create(factory.instance));
    }
    return (request) =>
      andThen(factory.provide(request), (scoped) => {
        this.injected.addServices(scoped.dependencies);
        return create(scoped);
      });
  }

  sample(type: Type<object>, packageName: string): object | undefined {
    return remember(this.#samples, type, () => {
      const factory = this.#factory(type, packageName);
      try {
        return 'instance' in factory ? { instance: factory.instance.create() } : {};
      } catch {
        // Its constructor needs a request, or a service that has not started. Its model is checked on first use.
        return {};
      }
    }).instance;
  }

  interceptor(
    type: Type<NestInterceptor>,
    packageName: string,
    configure?: (instance: object) => void,
  ): NestInterceptor | Provide<NestInterceptor> {
    if (configure === undefined) {
      const shared = this.#lookUp<NestInterceptor>(type, type, packageName);
      return 'instance' in shared ? shared.instance : shared.provide;
    }
    const factory = this.#factory(type, packageName);
    const create = ({ create: make }: Factory): NestInterceptor => {
      const instance = make();
      configure(instance);
      return instance as NestInterceptor;
    };
    return 'instance' in factory
      ? create(factory.instance)
      : (request) => andThen(factory.provide(request), create);
  }

  findProvider<T>(type: Type<T>): T | undefined {
    const { moduleRef } = this.features.all[0]!;
    const scope = scopeOf(moduleRef, type);
    if (scope === undefined) return undefined;
    if (scope === Scope.DEFAULT) return moduleRef.get(type, { strict: false });
    throw new Error(
      `${type.name} is request-scoped or transient, but one instance must serve all requests. Give it the default scope.`,
    );
  }

  provider<T>(type: Type<T>, packageName: string): Provide<T> {
    const found = this.#lookUp<T>(type, type, packageName);
    return 'instance' in found ? () => found.instance : found.provide;
  }

  #factory(type: Type<object>, packageName: string): Found<Factory> {
    if (dependencyTokens(type).length === 0) return { instance: factoryOf(type, []) };
    return this.#lookUp<Factory>(factoryToken(type), type, packageName);
  }

  /** Each request's action is a new consumer, so it shares no transient dependency with another. */
  #actionFactory(type: Type<object>, packageName: string): Found<Factory> {
    const { moduleRef } = this.features.hostOf(type, packageName);
    return dependencyTokens(type).some((token) => scopeOf(moduleRef, token) === Scope.TRANSIENT)
      ? { provide: (request) => resolveFor<Factory>(request, moduleRef, requestFactoryToken(type)) }
      : this.#factory(type, packageName);
  }

  #lookUp<T>(token: InjectionToken, type: Type<unknown>, packageName: string): Found<T> {
    const { moduleRef } = this.features.hostOf(type, packageName);
    if (isSingleton(moduleRef, token)) return { instance: moduleRef.get(token, { strict: true }) as T };
    return { provide: (request) => resolveFor<T>(request, moduleRef, token) };
  }

  #inspect(type: Type<object>, action: object, dependencies: readonly unknown[]): void {
    const bindable = this.plans()?.of(type).fields;
    const fields = Object.entries(action).filter(
      ([name, value]) => !isNothing(value) && bindable?.has(name) !== true,
    );
    const given = fields.filter(([, value]) => dependencies.includes(value));
    assertHooksAreMethods(
      type,
      fields
        .filter((field) => typeof field[1] === 'function' && !given.includes(field))
        .map(([name]) => name),
    );
    this.injected.addProperties(
      type,
      given.map(([name]) => name),
    );
    this.#inspected.add(type);
  }
}
