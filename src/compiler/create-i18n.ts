import type { Type } from '@nestjs/common';
import type { Registry } from '../expression/nodes.js';
import { Bundles } from '../i18n/bundles.js';
import { Locales } from '../i18n/locales.js';
import { textWarnings } from '../i18n/text-checks.js';
import { Translator } from '../i18n/translator.js';
import type { Runtime } from '../invocation/runtime.js';
import { suggest } from '../support/text.js';
import type { Problems } from './problems.js';
import type { Settings } from './settings/settings.js';

export type NamedClasses = readonly (readonly [string, Type<object>])[];

export function createI18n(
  { i18n, views }: Settings,
  classes: NamedClasses,
  registry: Registry,
  problems: Problems,
): Pick<Runtime, 'locales' | 'translator'> & { requestEncoding: string | undefined } {
  const { defaultLocale, timeZone, roots, acceptLanguage } = i18n;
  const qualified = new Map(
    classes
      .filter(([name]) => name.includes('.'))
      .map(([name, type]) => [type, name] as const)
      .reverse(),
  );
  const bundles =
    problems.check('option i18n', () => new Bundles(i18n, defaultLocale, qualified)) ??
    new Bundles({ roots: [] }, defaultLocale, qualified);
  for (const [file, message] of bundles.warnings) problems.warn(file, message);
  const globals = (i18n.bundles ?? ['messages']).flatMap((name) => {
    const bundle = bundles.named(name);
    if (bundle === undefined && i18n.bundles !== undefined)
      problems.error(
        'option i18n',
        `There is no bundle "${name}" in ${roots.join(' or ')}. ${suggest(name, bundles.names)}`,
      );
    return bundle === undefined ? [] : [bundle];
  });
  for (const bundle of new Set([...globals, ...bundles.ofTexts])) {
    for (const [file, message] of textWarnings(bundle, registry)) problems.warn(file, message);
  }
  const namesLanguages = i18n.namesDefault || i18n.locales !== undefined || bundles.locales.length > 0;
  const supported =
    i18n.locales === 'any' ? 'any' : [...new Set([defaultLocale, ...(i18n.locales ?? bundles.locales)])];
  return {
    locales: new Locales(defaultLocale, supported, timeZone, acceptLanguage, namesLanguages),
    requestEncoding: i18n.requestEncoding,
    translator: new Translator(bundles, globals, registry, views?.struts !== undefined),
  };
}
