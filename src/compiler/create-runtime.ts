import { Logger, type Type } from '@nestjs/common';
import { MapScope } from '../action/scope.js';
import { BindingPlans } from '../binding/plans.js';
import { TargetCache } from '../binding/target-cache.js';
import type { Registry } from '../expression/nodes.js';
import { Bundles } from '../i18n/bundles.js';
import { Locales } from '../i18n/locales.js';
import { Translator } from '../i18n/translator.js';
import { InFlight } from '../invocation/in-flight.js';
import { Links } from '../routing/links.js';
import type { Runtime } from '../invocation/runtime.js';
import { ValueCodec } from '../store/value-codec.js';
import { glob, suggest } from '../support/text.js';
import { simpleName } from './class-registry.js';
import type { Problems } from './problems.js';
import type { Settings } from './settings.js';

type NamedClasses = readonly (readonly [string, Type<object>])[];

function createI18n(
  { i18n }: Settings,
  classes: NamedClasses,
  registry: Registry,
  problems: Problems,
): Pick<Runtime, 'locales' | 'translator'> {
  const { defaultLocale, timeZone, root } = i18n;
  const qualified = new Map(
    classes
      .filter(([name]) => name.includes('.'))
      .map(([name, type]) => [type, name] as const)
      .reverse(),
  );
  const bundles =
    problems.check('option i18n', () => new Bundles(root, defaultLocale, qualified)) ??
    new Bundles(undefined, defaultLocale, qualified);
  for (const file of bundles.misread)
    problems.warn(file, 'It is not valid UTF-8, so it is read as Latin-1. Save it as UTF-8.');
  const globals = (i18n.bundles ?? ['messages']).flatMap((name) => {
    const bundle = bundles.named(name);
    if (bundle === undefined && i18n.bundles !== undefined)
      problems.error(
        'option i18n',
        `There is no bundle "${name}" in ${root}. ${suggest(name, bundles.names)}`,
      );
    return bundle === undefined ? [] : [bundle];
  });
  const supported =
    i18n.locales === 'any' ? 'any' : [...new Set([defaultLocale, ...(i18n.locales ?? bundles.locales)])];
  return {
    locales: new Locales(defaultLocale, supported, timeZone, i18n.acceptLanguage),
    translator: new Translator(bundles, globals, registry),
  };
}

export function createRuntime(
  settings: Settings,
  classes: NamedClasses,
  host: Pick<Runtime, 'findAction' | 'checkGuards' | 'injected'>,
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
  const plans =
    problems.check('option converters', () => new BindingPlans(settings.converters, register)) ??
    new BindingPlans();
  for (const [type] of settings.converters ?? [])
    if (typeof type === 'function') register(type as Type<object>);
  const { devMode, ambientContext, statuses, limits, uploadDirectory, store, session, tokens } = settings;
  return {
    ...host,
    ...createI18n(settings, classes, registry, problems),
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
    targets: new TargetCache(),
    links: new Links(settings.rules.extensions[0]!),
    inFlight: new InFlight(),
    logger: new Logger('ActionModule'),
    observers: new Set(),
  };
}
