import { tmpdir } from 'node:os';
import { VERSION_NEUTRAL } from '@nestjs/common';
import { DEFAULT_LIMITS, type Limits } from '../../action/limits.js';
import { allRules, type StrictRules } from '../../action/strict.js';
import type { ActionStore } from '../../store/action-store.js';
import { memoryStore } from '../../store/memory-store.js';
import { ParamReader, isStatus } from '../../support/param-reader.js';
import type { MappingRules } from '../../routing/action-table.js';
import type { ActionSettings } from '../../definitions/options/action-settings.js';
import type { Problems } from '../problems.js';
import { readI18n, type I18nConfig } from './i18n.js';
import { readSession, readTokens, type SessionCookieConfig, type TokensConfig } from './sessions.js';
import { readStrict } from './strict.js';
import { folder, positive } from './values.js';
import { readViews, type ViewsConfig } from './views.js';

/** The settings, checked, and with every default filled in. */
export interface Settings extends Pick<
  ActionSettings,
  'converters' | 'propertyRules' | 'validators' | 'expressions'
> {
  readonly rules: MappingRules;
  readonly strict: StrictRules | undefined;
  readonly publicPrefix: string;
  readonly statuses: ReadonlyMap<string, number>;
  readonly devMode: boolean;
  readonly ambientContext: boolean;
  readonly allowedRedirectHosts: readonly string[];
  readonly views: ViewsConfig;
  readonly i18n: I18nConfig;
  readonly session: SessionCookieConfig;
  readonly tokens: TokensConfig;
  readonly store: ActionStore;
  readonly uploadDirectory: string;
  readonly limits: Limits;
}

const STORE_METHODS = [
  'readSession',
  'writeSession',
  'destroySession',
  'addTokens',
  'takeToken',
  'keepReply',
] as const;

function readStatuses(params: ParamReader): Map<string, number> {
  return new Map(
    params.rest().map(([name]) => {
      const status = params.raw(name);
      if (!isStatus(status))
        throw new Error(
          `The status of "${name}" is ${JSON.stringify(status)}. Make it a number from 200 to 599.`,
        );
      return [name, status];
    }),
  );
}

function readRules(params: ParamReader): MappingRules {
  const extensions = (params.raw('extensions') as ActionSettings['extensions']) ?? ['', 'action'];
  if (
    !Array.isArray(extensions) ||
    extensions.length === 0 ||
    !extensions.every((each) => /^\.?\w*$/.test(each))
  ) {
    throw new Error(`extensions is ${JSON.stringify(extensions)}. Write a list such as ['', 'action'].`);
  }
  return {
    extensions: [...new Set(extensions.map((each: string) => each.replace(/^\./, '')))],
    dynamicMethodInvocation: params.boolean('dynamicMethodInvocation', false),
    fallbackToEmptyNamespace: params.boolean('fallbackToEmptyNamespace', false),
  };
}

/** For what cannot wait until start-up, which is where a mistake in them is reported. */
export function earlyRules(given: ActionSettings): MappingRules {
  try {
    return readRules(new ParamReader({ ...given }));
  } catch {
    return readRules(new ParamReader({}));
  }
}

function checkVersion(version: unknown): void {
  const each = [version].flat();
  if (each.length === 0 || !each.every((one) => one === VERSION_NEUTRAL || (typeof one === 'string' && one)))
    throw new Error("Write a text such as '1', Nest's VERSION_NEUTRAL, or a list of those.");
}

function readGeneral(
  params: ParamReader,
): Pick<
  Settings,
  'rules' | 'publicPrefix' | 'devMode' | 'ambientContext' | 'allowedRedirectHosts' | 'store'
> {
  const store = (params.raw('store') as ActionStore | undefined) ?? memoryStore();
  const absent = STORE_METHODS.find((method) => typeof store[method] !== 'function');
  if (absent !== undefined)
    throw new Error(`store has no method ${absent}(). Pass memoryStore(), redisStore() or an ActionStore.`);
  const publicPrefix = params.string('publicPrefix') ?? '';
  if (!/^\/?(?:[\w~-][\w.~-]*(?:\/|$))*$/.test(publicPrefix))
    throw new Error(`publicPrefix is "${publicPrefix}". Write a path such as /shop.`);
  const mode = process.env.NODE_ENV;
  return {
    rules: readRules(params),
    publicPrefix: `/${publicPrefix}`.replace(/^\/+/, '/').replace(/\/$/, ''),
    devMode: params.boolean('devMode', mode === 'development') && mode !== 'production',
    ambientContext: params.boolean('ambientContext', false),
    allowedRedirectHosts: params.list('allowedRedirectHosts'),
    store,
  };
}

const GENERAL =
  'strict version publicPrefix extensions dynamicMethodInvocation fallbackToEmptyNamespace devMode ambientContext allowedRedirectHosts store converters propertyRules validators';
const GROUPS = 'statuses views i18n expressions session tokens uploads limits';

export function resolveSettings(given: ActionSettings, problems: Problems): Settings {
  problems.checkKeys(
    'ActionModule options',
    given,
    `${GENERAL} ${GROUPS} packages actions classes imports providers`.split(' '),
  );
  if (given.version !== undefined) problems.check('option version', () => checkVersion(given.version));
  // A group that is wrong gives its defaults, so that the other problems are found as well.
  const group = <T>(name: keyof ActionSettings, read: (params: ParamReader) => T): T =>
    problems.check(`option ${name}`, () => {
      const params = new ParamReader(new ParamReader({ ...given }).record(name));
      const value = read(params);
      params.rejectRest();
      return value;
    }) ?? read(new ParamReader({}));

  return {
    ...(problems.check('ActionModule options', () => readGeneral(new ParamReader({ ...given }))) ??
      readGeneral(new ParamReader({}))),
    strict: given.strict
      ? problems.check('option strict', () => readStrict(given.strict, allRules(true)))
      : undefined,
    converters: given.converters,
    propertyRules: given.propertyRules,
    validators: given.validators,
    expressions: group(
      'expressions',
      (params) =>
        ({
          functions: params.record('functions'),
          constants: params.record('constants'),
        }) as ActionSettings['expressions'],
    ),
    statuses: group('statuses', readStatuses),
    views: group('views', readViews),
    i18n: group('i18n', readI18n),
    session: group('session', readSession),
    tokens: group('tokens', readTokens),
    uploadDirectory: group('uploads', (params) =>
      params.raw('directory') === undefined ? tmpdir() : folder('directory', params.required('directory')),
    ),
    limits: group(
      'limits',
      (params) =>
        Object.fromEntries(
          Object.entries(DEFAULT_LIMITS).map(([name, value]) => [name, positive(params, name, value)]),
        ) as unknown as Limits,
    ),
  };
}
