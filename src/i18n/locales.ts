import { LRUCache } from 'lru-cache';
import Negotiator from 'negotiator';
import { remember } from '../support/memo.js';
import { detached } from '../support/text.js';
import { LocaleFormats } from '../formats/locale-formats.js';

const TAG = /^([a-z]{2,3})(?:[-_]([a-z]{4}))?(?:[-_]([a-z]{2}|\d{3}))?(?:[-_.@].*)?$/i;
const LONGEST_HEADER = 256;

/** `zh_cn` as `zh-CN`. Undefined for text that names no locale known to `Intl`. */
export function canonicalLocale(text: string): string | undefined {
  const match = TAG.exec(text.trim());
  if (match === null) return undefined;
  return Intl.DateTimeFormat.supportedLocalesOf(match.slice(1).filter(Boolean).join('-'))[0];
}

/** The bundle suffixes to try, most specific first: `zh-Hans-CN` gives `zh-Hans-CN`, `zh-Hans`, `zh-CN`, `zh`. */
export function fallbackChain(locale: string): string[] {
  const { language, script, region } = new Intl.Locale(locale);
  const chain = [[language, script, region], [language, script], [language, region], [language]];
  return [...new Set(chain.map((parts) => parts.filter(Boolean).join('-')))];
}

/** Picks among the application's locales. Its caches are keyed by request text, so they are bounded. */
export class Locales {
  readonly #formats = new LRUCache<string, LocaleFormats>({ max: 64 });
  readonly #matches = new LRUCache<string, string>({ max: 512 });
  readonly #headers = new LRUCache<string, string>({ max: 512 });
  readonly #defaultFormats: LocaleFormats;

  constructor(
    readonly defaultLocale: string,
    private readonly supported: readonly string[] | 'any',
    private readonly timeZone: string,
    private readonly negotiates: boolean = true,
  ) {
    this.#defaultFormats = new LocaleFormats(defaultLocale, timeZone);
  }

  formats(locale: string): LocaleFormats {
    if (locale === this.defaultLocale) return this.#defaultFormats;
    return remember(this.#formats, locale, () => new LocaleFormats(locale, this.timeZone));
  }

  /** The supported locale nearest to the one asked for, within its language. */
  match(text: string): string | undefined {
    if (text.length > 35) return undefined;
    const key = this.#matches.has(text) ? text : detached(text);
    return remember(this.#matches, key, () => this.#nearest(text) ?? '') || undefined;
  }

  negotiate(acceptLanguage: string | undefined): string {
    if (acceptLanguage === undefined || !this.negotiates) return this.defaultLocale;
    const header = acceptLanguage.slice(0, LONGEST_HEADER);
    const choose = (): string => {
      for (const wanted of new Negotiator({ headers: { 'accept-language': header } }).languages()) {
        const locale = this.match(wanted);
        if (locale !== undefined) return locale;
      }
      return this.defaultLocale;
    };
    return acceptLanguage.length > LONGEST_HEADER ? choose() : remember(this.#headers, header, choose);
  }

  #nearest(text: string): string | undefined {
    const locale = canonicalLocale(text);
    if (locale === undefined || this.supported === 'any') return locale;
    const { supported } = this;
    const wanted = new Intl.Locale(locale).maximize();
    const sameLanguage = supported.filter((tag) => new Intl.Locale(tag).language === wanted.language);
    return (
      fallbackChain(locale).find((tag) => supported.includes(tag)) ??
      sameLanguage.find((tag) => new Intl.Locale(tag).maximize().script === wanted.script) ??
      sameLanguage[0]
    );
  }
}
