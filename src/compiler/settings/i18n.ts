import { canonicalLocale } from '../../i18n/locales.js';
import type { ParamReader } from '../../support/param-reader.js';
import { folder } from './values.js';

export interface I18nConfig {
  readonly defaultLocale: string;
  readonly locales: readonly string[] | 'any' | undefined;
  readonly acceptLanguage: boolean;
  readonly timeZone: string;
  readonly root: string | undefined;
  readonly bundles: readonly string[] | undefined;
}

function locale(tag: string): string {
  const canonical = canonicalLocale(tag);
  if (canonical === undefined) throw new Error(`"${tag}" is not a locale. Write one like de or zh-CN.`);
  return canonical;
}

export function readI18n(params: ParamReader): I18nConfig {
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
