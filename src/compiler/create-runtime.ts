import { Logger, type Type } from '@nestjs/common';
import { MapScope } from '../action/scope.js';
import { BindingPlans } from '../binding/plans.js';
import { TargetCache } from '../binding/target-cache.js';
import { InFlight } from '../invocation/in-flight.js';
import { Links } from '../routing/links.js';
import type { Runtime } from '../invocation/runtime.js';
import { ValueCodec } from '../store/value-codec.js';
import { glob } from '../support/text.js';
import { simpleName } from './class-registry.js';
import type { Container } from './container.js';
import { createI18n, type NamedClasses } from './create-i18n.js';
import type { Problems } from './problems.js';
import type { Settings } from './settings/settings.js';

export function createRuntime(
  settings: Settings,
  classes: NamedClasses,
  container: Container,
  host: Pick<Runtime, 'findAction' | 'viewLabel' | 'checkGuards' | 'injected'>,
  problems: Problems,
): Runtime {
  const { functions = {}, constants = {} } = settings.expressions ?? {};
  const registry = {
    functions: new Map(Object.entries(functions as object)),
    constants: new Map(Object.entries(constants)),
  };
  const codec = new ValueCodec();
  for (const [name, type] of classes) codec.register(type, simpleName(name));
  const register = (type: Type<object>): void => codec.register(type);
  const sources = {
    propertyRules: settings.propertyRules,
    findProvider: container.findProvider.bind(container),
  };
  const plans =
    problems.check('option converters', () => new BindingPlans(settings.converters, register, sources)) ??
    new BindingPlans();
  for (const [type] of settings.converters ?? [])
    if (typeof type === 'function') register(type as Type<object>);
  const { devMode, ambientContext, statuses, limits, uploadDirectory, store, session, tokens } = settings;
  const logger = new Logger('ActionModule');
  return {
    ...host,
    ...createI18n(settings, classes, registry, problems),
    strict: settings.strict,
    devMode,
    ambientContext,
    statuses,
    limits,
    uploadDirectory,
    allowedRedirectHosts: settings.allowedRedirectHosts.map((name) => glob(name.toLowerCase())),
    replayWaitMs: tokens.replayWaitMs,
    sessions: {
      ...session,
      store,
      codec,
      tokens: { lifetimeMs: tokens.lifetimeMs, perSession: limits.tokensPerSession },
    },
    application: new MapScope(),
    registry,
    plans,
    validators: [...(settings.validators ?? [])],
    targets: new TargetCache(),
    links: new Links(settings.rules.extensions[0]!, settings.publicPrefix, (message) => logger.warn(message)),
    inFlight: new InFlight(),
    logger,
    observers: new Set(),
  };
}
