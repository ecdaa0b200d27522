import { LRUCache } from 'lru-cache';
import Negotiator from 'negotiator';
import type { StrictRules } from '../action/strict.js';
import { LocaleFormats } from '../formats/locale-formats.js';
import { remember } from '../support/memo.js';
import { detached } from '../support/text.js';
import { LANGUAGES, languageKey } from './languages/languages.js';
import { canonicalLocale, fallbackChain, languageOf } from './locale-tags.js';

const LONGEST_HEADER = 256;
const LONGEST_TAG = 35;

type LocaleRules = Pick<StrictRules, 'regionalFormats' | 'translatedMessages'>;

function localesIn(header: string): string[] {
  const asked = new Negotiator({ headers: { 'accept-language': header } }).languages();
  return asked.flatMap((text) => (text.length > LONGEST_TAG ? undefined : canonicalLocale(text)) ?? []);
}

const hasRegion = (locale: string): boolean => new Intl.Locale(locale).region !== undefined;

/** Picks among the application's locales. Its caches are keyed by request text, so they are bounded. */
export class Locales {
  readonly #formats = new LRUCache<string, LocaleFormats>({ max: 128 });
  readonly #matches = new LRUCache<string, string>({ max: 512 });
  readonly #headers = new LRUCache<string, string>({ max: 512 });
  readonly #visitors = new LRUCache<string, LocaleFormats>({ max: 128 });
  readonly #defaultFormats: LocaleFormats;

  /** @param namesLanguages The application has said, by an option or a bundle's name, what its languages are. */
  constructor(
    readonly defaultLocale: string,
    private readonly supported: readonly string[] | 'any',
    private readonly timeZone: string,
    private readonly negotiates: boolean = true,
    private readonly namesLanguages: boolean = true,
  ) {
    this.#defaultFormats = new LocaleFormats(defaultLocale, timeZone);
  }

  formats(locale: string): LocaleFormats {
    if (locale === this.defaultLocale) return this.#defaultFormats;
    return remember(this.#formats, locale, () => new LocaleFormats(locale, this.timeZone));
  }

  /** @param chosen By the visitor or the action, ahead of the header. */
  formatsFor(
    acceptLanguage: string | undefined,
    rules: LocaleRules | undefined,
    chosen?: string,
  ): LocaleFormats {
    if (rules === undefined || !(rules.regionalFormats || rules.translatedMessages))
      return this.formats(chosen ?? this.negotiate(acceptLanguage));
    const header = this.negotiates ? (acceptLanguage?.slice(0, LONGEST_HEADER) ?? '') : '';
    const key = `${rules.regionalFormats} ${chosen ?? ''} ${header}`;
    return (
      this.#visitors.get(key) ??
      remember(this.#visitors, detached(key), () => this.#visitorFormats(header, rules, chosen))
    );
  }

  /** Whether Accept-Language can change a reply. */
  readsHeader(rules: LocaleRules | undefined, chosen?: string): boolean {
    const { negotiates, supported, namesLanguages } = this;
    if (!negotiates || rules?.regionalFormats === true) return negotiates;
    if (chosen !== undefined) return false;
    return (
      supported === 'any' || supported.length > 1 || (rules?.translatedMessages === true && !namesLanguages)
    );
  }

  /** The locale that a visitor gets who asks for this one by name. Regional formats keep the region. */
  accept(text: string, rules: LocaleRules | undefined): string | undefined {
    const nearest = this.match(text);
    return nearest === undefined || nearest === text || rules?.regionalFormats !== true
      ? nearest
      : canonicalLocale(text);
  }

  /** The supported locale nearest to the one asked for, within its language. */
  match(text: string): string | undefined {
    if (text.length > LONGEST_TAG) return undefined;
    const key = this.#matches.has(text) ? text : detached(text);
    return remember(this.#matches, key, () => this.#nearest(text) ?? '') || undefined;
  }

  negotiate(acceptLanguage: string | undefined): string {
    if (acceptLanguage === undefined || !this.negotiates) return this.defaultLocale;
    const header = acceptLanguage.slice(0, LONGEST_HEADER);
    const choose = (): string =>
      localesIn(header)
        .map((locale) => this.match(locale))
        .find((locale) => locale !== undefined) ?? this.defaultLocale;
    return acceptLanguage.length > LONGEST_HEADER ? choose() : remember(this.#headers, header, choose);
  }

  #visitorFormats(header: string, rules: LocaleRules, chosen: string | undefined): LocaleFormats {
    const asked = localesIn(header);
    const texts = chosen === undefined ? this.negotiate(header) : this.#textsFor(chosen);
    const wanted = chosen ?? asked[0] ?? texts;
    // A bare language, as a link to switch languages gives, takes its region from the browser.
    const regional = [wanted, ...asked, texts].find(
      (locale) => languageOf(locale) === languageOf(wanted) && hasRegion(locale),
    );
    const locale = rules.regionalFormats ? (regional ?? wanted) : (chosen ?? texts);
    const spoken = this.namesLanguages ? [] : chosen === undefined ? asked : [chosen];
    const language = [...spoken, texts, this.defaultLocale]
      .map(languageKey)
      .find((code) => LANGUAGES.has(code));
    return remember(
      this.#formats,
      `${locale} ${texts} ${language}`,
      () => new LocaleFormats(locale, this.timeZone, texts, language ?? 'en'),
    );
  }

  /** A locale that falls back to a supported one is kept, since it may have a bundle of its own. */
  #textsFor(chosen: string): string {
    const nearest = this.match(chosen);
    return nearest === undefined || fallbackChain(chosen).includes(nearest) ? chosen : nearest;
  }

  #nearest(text: string): string | undefined {
    const locale = canonicalLocale(text);
    const { supported } = this;
    if (locale === undefined || supported === 'any') return locale;
    const wanted = new Intl.Locale(locale).maximize();
    const sameLanguage = supported.filter((tag) => new Intl.Locale(tag).language === wanted.language);
    return (
      [locale, ...fallbackChain(locale)].find((tag) => supported.includes(tag)) ??
      sameLanguage.find((tag) => new Intl.Locale(tag).maximize().script === wanted.script) ??
      sameLanguage[0]
    );
  }
}
