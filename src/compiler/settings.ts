import { tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { DEFAULT_LIMITS, type Limits } from '../action/limits.js';
import { canonicalLocale } from '../i18n/locales.js';
import type { ActionStore } from '../store/action-store.js';
import { memoryStore } from '../store/memory-store.js';
import { isDirectory } from '../support/files.js';
import { ParamReader, isStatus } from '../support/param-reader.js';
import { resolveTheme } from '../views/themes.js';
import type { ViewConfig } from '../views/views.js';
import type { MappingRules } from './action-table.js';
import type { ActionSettings } from '../definitions/options.js';
import type { Problems } from './problems.js';

/** The settings, checked, and with every default filled in. */
export interface Settings extends Pick<ActionSettings, 'converters' | 'expressions'> {
  readonly rules: MappingRules;
  readonly statuses: ReadonlyMap<string, number>;
  readonly devMode: boolean;
  readonly ambientContext: boolean;
  readonly allowedRedirectHosts: readonly string[];
  readonly views: ViewConfig & { readonly pages: string | undefined };
  readonly i18n: {
    readonly defaultLocale: string;
    readonly locales: readonly string[] | 'any' | undefined;
    readonly acceptLanguage: boolean;
    readonly timeZone: string;
    readonly root: string | undefined;
    readonly bundles: readonly string[] | undefined;
  };
  readonly store: ActionStore;
  readonly session: {
    readonly cookieName: string;
    readonly idleMs: number;
    readonly secure: boolean | undefined;
  };
  readonly tokens: { readonly lifetimeMs: number; readonly replayWaitMs: number };
  readonly uploadDirectory: string;
  readonly limits: Limits;
}

const MINUTE = 60_000;
const STORE_METHODS = [
  'readSession',
  'writeSession',
  'destroySession',
  'addTokens',
  'takeToken',
  'keepReply',
] as const;

function positive(params: ParamReader, name: string, fallback: number): number {
  const value = params.number(name) ?? fallback;
  if (!Number.isSafeInteger(value) || value < 1)
    throw new Error(`${name} is ${value}. Make it a whole number above 0.`);
  return value;
}

function locale(tag: string): string {
  const canonical = canonicalLocale(tag);
  if (canonical === undefined) throw new Error(`"${tag}" is not a locale. Write one like de or zh-CN.`);
  return canonical;
}

function folder(name: string, path: string): string {
  if (!isDirectory(path))
    throw new Error(`${name} is ${resolve(path)}, which is no folder. Create it, or correct the path.`);
  return resolve(path);
}

function readViews(params: ParamReader): Settings['views'] {
  const theme = (params.raw('theme') ?? 'default') as ViewConfig['theme'];
  resolveTheme(theme);
  return {
    root: resolve(params.string('root') ?? 'views'),
    engine: params.choice('engine', ['eta', 'fastify'], 'eta'),
    extension: (params.string('extension') ?? 'eta').replace(/^\.?/, '.'),
    theme,
    pages: params.string('pages'),
    missing:
      params.raw('missing') === undefined ? undefined : params.choice('missing', ['error', 'warn'], 'error'),
  };
}

function readI18n(params: ParamReader): Settings['i18n'] {
  const timeZone = params.string('timeZone') ?? 'UTC';
  try {
    if (timeZone !== 'UTC') void new Intl.DateTimeFormat('en', { timeZone });
  } catch {
    throw new Error(`"${timeZone}" is not a time zone. Write one like Europe/Berlin.`);
  }
  const [locales, bundles] = ['locales', 'bundles'].map((name) =>
    params.raw(name) === undefined ? undefined : params.list(name),
  );
  const root = params.string('root');
  if (root === undefined && bundles?.length)
    throw new Error('bundles needs root: the folder that holds the .properties files.');
  return {
    defaultLocale: locale(params.string('defaultLocale') ?? 'en-US'),
    locales: params.raw('locales') === 'any' ? 'any' : locales?.map(locale),
    acceptLanguage: params.boolean('acceptLanguage', true),
    timeZone,
    root: root === undefined ? undefined : folder('root', root),
    bundles,
  };
}

function readSession(params: ParamReader): Settings['session'] {
  const cookieName = params.string('cookieName') ?? 'actions.sid';
  if (!/^[\w.-]+$/.test(cookieName))
    throw new Error(`cookieName is "${cookieName}". Use only letters, digits, dots and dashes.`);
  const secure = params.raw('secure') === undefined ? undefined : params.boolean('secure', false);
  return { cookieName, idleMs: positive(params, 'idleMs', 30 * MINUTE), secure };
}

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

function readGeneral(
  params: ParamReader,
): Pick<Settings, 'rules' | 'devMode' | 'ambientContext' | 'allowedRedirectHosts' | 'store'> {
  const extensions = (params.raw('extensions') as ActionSettings['extensions']) ?? ['', 'action'];
  if (
    !Array.isArray(extensions) ||
    extensions.length === 0 ||
    !extensions.every((each) => /^\.?\w*$/.test(each))
  ) {
    throw new Error(`extensions is ${JSON.stringify(extensions)}. Write a list such as ['', 'action'].`);
  }
  const store = (params.raw('store') as ActionStore | undefined) ?? memoryStore();
  const absent = STORE_METHODS.find((method) => typeof store[method] !== 'function');
  if (absent !== undefined)
    throw new Error(`store has no method ${absent}(). Pass memoryStore(), redisStore() or an ActionStore.`);
  const mode = process.env.NODE_ENV;
  return {
    rules: {
      extensions: [...new Set(extensions.map((each: string) => each.replace(/^\./, '')))],
      dynamicMethodInvocation: params.boolean('dynamicMethodInvocation', false),
      fallbackToEmptyNamespace: params.boolean('fallbackToEmptyNamespace', false),
    },
    devMode: params.boolean('devMode', mode === 'development') && mode !== 'production',
    ambientContext: params.boolean('ambientContext', false),
    allowedRedirectHosts: params.list('allowedRedirectHosts'),
    store,
  };
}

const GENERAL =
  'extensions dynamicMethodInvocation fallbackToEmptyNamespace devMode ambientContext allowedRedirectHosts store converters';
const GROUPS = 'statuses views i18n expressions session tokens uploads limits';

export function resolveSettings(given: ActionSettings, problems: Problems): Settings {
  problems.checkKeys(
    'ActionModule options',
    given,
    `${GENERAL} ${GROUPS} packages actions classes imports`.split(' '),
  );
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
    converters: given.converters,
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
    tokens: group('tokens', (params) => ({
      lifetimeMs: positive(params, 'lifetimeMs', 120 * MINUTE),
      replayWaitMs: positive(params, 'replayWaitMs', 10_000),
    })),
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
