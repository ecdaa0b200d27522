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
import { ConfigurationError } from '../support/errors.js';
import { ACTION_SETTINGS, ActionApplication } from './action-application.js';
import { ActionRoutes } from './action-routes.js';
import { ROUTE_HANDLER, createControllers } from './controllers.js';
import { factoryProvider } from './factories.js';

export interface ActionFeatureOptions extends ActionDeclarations {
  /** Where the dependencies of the actions, interceptors, result types and guards come from. */
  readonly imports?: ModuleMetadata['imports'];
}

export interface ActionModuleOptions extends ActionFeatureOptions, ActionSettings {}

export interface ActionModuleAsyncOptions extends ActionFeatureOptions {
  readonly inject?: FactoryProvider['inject'];
  readonly useFactory: (...dependencies: never[]) => ActionSettings | Promise<ActionSettings>;
}

const DECLARATION_KEYS = ['packages', 'actions', 'classes', 'imports'];

@Module({})
class ActionFeatureModule {}

function declare(
  module: Type<unknown>,
  options: ActionFeatureOptions,
  more: readonly Provider[],
): DynamicModule {
  const declarations = new Declarations(options);
  const { actionClasses, interceptorClasses, resultTypeClasses } = declarations;
  const controllers = createControllers(actionClasses);
  const provided = new Set([...actionClasses, ...interceptorClasses, ...resultTypeClasses]);
  const registration: Provider = {
    provide: Symbol('ActionFeature'),
    inject: [ModuleRef, { token: ROUTE_HANDLER, optional: true }],
    useFactory(moduleRef: ModuleRef, application: ActionApplication | undefined): void {
      application?.features.add({ declarations, moduleRef, provided, controllers }, module === ActionModule);
    },
  };
  return {
    module,
    imports: options.imports ?? [],
    controllers: [...controllers.values()],
    providers: [
      ...more,
      registration,
      ...[...new Set([...actionClasses, ...interceptorClasses])].map(factoryProvider),
      ...interceptorClasses,
      ...resultTypeClasses,
    ],
  };
}

function declareRoot(options: ActionFeatureOptions, settings: Provider): DynamicModule {
  const providers = [settings, { provide: ROUTE_HANDLER, useClass: ActionApplication }, ActionRoutes];
  return {
    ...declare(ActionModule, options, providers),
    global: true,
    exports: [ROUTE_HANDLER, ActionRoutes],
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
  readonly #application: ActionApplication;

  /** @internal */
  constructor(@Inject(ROUTE_HANDLER) application: ActionApplication) {
    this.#application = application;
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
      inject: [{ token: ROUTE_HANDLER, optional: true }],
      useFactory(application: unknown): void {
        if (application === undefined)
          throw new ConfigurationError([
            { place, message: 'It needs ActionModule.forRoot(). Import that once, in the root module.' },
          ]);
      },
    };
    return declare(ActionFeatureModule, options, [needsRoot]);
  }

  /** @internal Nest calls this after it has built every provider and before it registers routes. */
  configure(): ReturnType<NestModule['configure']> {
    this.#application.mount();
  }
}
