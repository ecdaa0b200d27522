import {
  Inject,
  Module,
  type DynamicModule,
  type FactoryProvider,
  type ModuleMetadata,
  type NestModule,
  type Provider,
  type Type,
} from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { Declarations } from '../compiler/declarations.js';
import type { ActionDeclarations } from '../definitions/definitions.js';
import type { ActionSettings } from '../definitions/options/action-settings.js';
import { RUNTIME } from '../invocation/runtime.js';
import { ConfigurationError } from '../support/errors.js';
import { ActionRoutes } from './action-routes.js';
import { DISPATCHER, createControllers } from './controllers.js';
import { ACTION_SETTINGS, Dispatcher } from './dispatcher.js';
import { documentEarly } from './early-documentation.js';
import { factoryProviders } from './factories.js';

export interface ActionFeatureOptions extends ActionDeclarations {
  /** Where the dependencies of the actions, interceptors, result types and guards come from. */
  readonly imports?: ModuleMetadata['imports'];
  /** Dependencies that only these actions need. */
  readonly providers?: readonly Provider[];
}

export interface ActionModuleOptions extends ActionFeatureOptions, ActionSettings {}

export interface ActionModuleAsyncOptions extends ActionFeatureOptions {
  readonly inject?: FactoryProvider['inject'];
  readonly useFactory: (...dependencies: never[]) => ActionSettings | Promise<ActionSettings>;
}

const DECLARATION_KEYS = ['packages', 'actions', 'classes', 'imports', 'providers'];

/** A class for each feature, since `RouterModule` and its paths go by class. */
function featureModule(): Type<unknown> {
  @Module({})
  class ActionFeatureModule {}
  return ActionFeatureModule;
}

function declare(
  module: Type<unknown>,
  options: ActionFeatureOptions,
  more: readonly Provider[],
): DynamicModule {
  const declarations = new Declarations(options);
  const { actionClasses, interceptorClasses, resultTypeClasses } = declarations;
  const controllers = createControllers(actionClasses);
  documentEarly(declarations, controllers, (options as ActionSettings).extensions?.[0]);
  const provided = new Set([...actionClasses, ...interceptorClasses, ...resultTypeClasses]);
  const registration: Provider = {
    provide: Symbol('ActionFeature'),
    inject: [ModuleRef, { token: DISPATCHER, optional: true }],
    useFactory(moduleRef: ModuleRef, dispatcher: Dispatcher | undefined): void {
      dispatcher?.add({
        module,
        isRoot: module === ActionModule,
        declarations,
        moduleRef,
        provided,
        controllers,
      });
    },
  };
  return {
    module,
    imports: options.imports ?? [],
    controllers: [...controllers.values()],
    providers: [
      ...more,
      ...(options.providers ?? []),
      registration,
      ...[...new Set([...actionClasses, ...interceptorClasses])].flatMap(factoryProviders),
      ...interceptorClasses,
      ...resultTypeClasses,
    ],
  };
}

function declareRoot(options: ActionFeatureOptions, settings: Provider): DynamicModule {
  const runtime: Provider = {
    provide: RUNTIME,
    inject: [DISPATCHER],
    useFactory: (dispatcher: Dispatcher) => () => dispatcher.configuration.runtime,
  };
  const providers = [settings, { provide: DISPATCHER, useClass: Dispatcher }, runtime, ActionRoutes];
  return {
    ...declare(ActionModule, options, providers),
    global: true,
    exports: [DISPATCHER, RUNTIME, ActionRoutes],
  };
}

/**
 * Serves actions through generated Nest controllers.
 *
 * @example
 * ActionModule.forRoot({
 *   packages: [{ name: 'site', actions: [{ name: 'hello', class: HelloAction, results: { success: 'hello' } }] }],
 * })
 */
@Module({})
export class ActionModule {
  readonly #dispatcher: Dispatcher;

  /** @internal */
  constructor(@Inject(DISPATCHER) dispatcher: Dispatcher) {
    this.#dispatcher = dispatcher;
  }

  static forRoot(options: ActionModuleOptions = {}): DynamicModule {
    // A factory, since Nest would look through a value for lifecycle hooks and serialise it for its inspector.
    return declareRoot(options, { provide: ACTION_SETTINGS, useFactory: () => options });
  }

  /** The packages are given here, since they decide the providers; the settings come from the factory. */
  static forRootAsync({ inject = [], useFactory, ...options }: ActionModuleAsyncOptions): DynamicModule {
    const settings = async (...dependencies: never[]): Promise<ActionSettings> => {
      const made = await useFactory(...dependencies);
      const late = DECLARATION_KEYS.find(
        (key) =>
          key in made && (made as Record<string, unknown>)[key] !== (options as Record<string, unknown>)[key],
      );
      if (late === undefined) return { ...options, ...made };
      const message = `The factory returned ${late}, which must be known earlier. Pass it to forRootAsync() beside useFactory.`;
      throw new ConfigurationError([{ place: 'ActionModule.forRootAsync()', message }]);
    };
    return declareRoot(options, {
      provide: ACTION_SETTINGS,
      inject,
      useFactory: settings as FactoryProvider['useFactory'],
    });
  }

  /** Packages of a feature module, which may extend those of the root and of other features. */
  static forFeature(options: ActionFeatureOptions): DynamicModule {
    const place = 'ActionModule.forFeature()';
    const setting = Object.keys(options).find((key) => !DECLARATION_KEYS.includes(key));
    if (setting !== undefined) {
      throw new ConfigurationError([
        {
          place,
          message: `There is no option "${setting}" here. It takes ${DECLARATION_KEYS.join(', ')}; settings go to forRoot().`,
        },
      ]);
    }
    const needsRoot: Provider = {
      provide: Symbol('ActionRootCheck'),
      inject: [{ token: DISPATCHER, optional: true }],
      useFactory(dispatcher: unknown): void {
        if (dispatcher === undefined)
          throw new ConfigurationError([
            { place, message: 'It needs ActionModule.forRoot(). Import that once, in the root module.' },
          ]);
      },
    };
    return declare(featureModule(), options, [needsRoot]);
  }

  /** @internal Nest calls this after it has built every provider and before it registers routes. */
  configure(): ReturnType<NestModule['configure']> {
    this.#dispatcher.mount();
  }
}
