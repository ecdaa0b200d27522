import { canonicalLocale } from '../../i18n/locale-tags.js';
import { isKnownCharset } from '../../support/decode.js';
import type { ParamReader } from '../../support/param-reader.js';
import { folder } from './values.js';

export interface I18nConfig {
  readonly defaultLocale: string;
  readonly locales: readonly string[] | 'any' | undefined;
  readonly acceptLanguage: boolean;
  readonly timeZone: string;
  readonly roots: readonly string[];
  readonly encoding: string | undefined;
  readonly requestEncoding: string | undefined;
  /** The application gave `defaultLocale` itself. */
  readonly namesDefault: boolean;
  readonly bundles: readonly string[] | undefined;
}

function locale(tag: string): string {
  const canonical = canonicalLocale(tag);
  if (canonical === undefined) throw new Error(`"${tag}" is not a locale. Write one like de or zh-CN.`);
  return canonical;
}

function charset(label: string | undefined): string | undefined {
  if (label !== undefined && !isKnownCharset(label))
    throw new Error(`"${label}" is not an encoding. Write one like GBK or windows-1251.`);
  return label;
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
  const given = Array.isArray(params.raw('root')) ? params.list('root') : [params.string('root')];
  const roots = given.flatMap((root) => (root === undefined ? [] : [folder('root', root)]));
  if (roots.length === 0 && bundles?.length)
    throw new Error('bundles needs root: the folder that holds the .properties files.');
  return {
    defaultLocale: locale(params.string('defaultLocale') ?? 'en-US'),
    locales: params.raw('locales') === 'any' ? 'any' : locales?.map(locale),
    acceptLanguage: params.boolean('acceptLanguage', true),
    timeZone,
    roots,
    encoding: charset(params.string('encoding')),
    requestEncoding: charset(params.string('requestEncoding')),
    namesDefault: params.string('defaultLocale') !== undefined,
    bundles,
  };
}
