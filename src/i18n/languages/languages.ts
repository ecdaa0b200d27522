import type { LocaleFormats } from '../../formats/locale-formats.js';
import { remember } from '../../support/memo.js';
import { BUILT_IN_MESSAGES } from '../built-in-messages.js';
import { compileMessage, type MessageWriter } from '../message-format.js';
import { de } from './de.js';
import { ENGLISH_RULES } from './en.js';
import { es } from './es.js';
import { fr } from './fr.js';
import { ja } from './ja.js';
import type { Language } from './language.js';
import { pt } from './pt.js';
import { zhHant } from './zh-hant.js';
import { zh } from './zh.js';

const en: Language = {
  messages: {
    ...BUILT_IN_MESSAGES,
    'xwork.default.invalid.fieldvalue': 'Invalid field value for field "{1}".',
    'struts.messages.error.too.many.files': 'Choose at most {1,plural,one{# file} other{# files}}.',
  },
  rules: ENGLISH_RULES,
};

export const LANGUAGES: ReadonlyMap<string, Language> = new Map(
  Object.entries({ en, zh, 'zh-Hant': zhHant, ja, de, fr, es, pt }),
);

const writers = new Map<string, MessageWriter>();

/** @param pattern One of the library's own, since it is kept for good. */
export function writeOwn(pattern: string, args: readonly unknown[], formats: LocaleFormats): string {
  return remember(writers, pattern, compileMessage)(args, formats);
}

/** The key in `LANGUAGES` that a locale would have. */
export function languageKey(locale: string): string {
  const { language, script } = new Intl.Locale(locale).maximize();
  return LANGUAGES.has(`${language}-${script}`) ? `${language}-${script}` : language;
}

/** English for a language that we lack. */
export function languageNamed(code: string): Language {
  return LANGUAGES.get(code) ?? en;
}
