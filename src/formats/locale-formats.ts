import { LRUCache } from 'lru-cache';
import type { ConversionContext } from '../action/converter.js';
import { remember } from '../support/memo.js';
import { compileDatePattern } from './date-pattern.js';
import { DateText } from './date-text.js';
import { compileNumberStyle, type NumberWriter } from './number-pattern.js';
import { NumberText } from './number-text.js';
import { zoneNamer } from './zone-names.js';

type DateWriter = (date: Date) => string;
type NamedStyle = 'short' | 'medium' | 'long' | 'full';

const NAMED_STYLE = /^(?:short|medium|long|full)$/;

/** Everything that depends on a locale and the time zone. Each format is built on first use. */
export class LocaleFormats implements ConversionContext {
  readonly dates: DateText;
  #numbers: NumberText | undefined;
  readonly #numberWriters = new LRUCache<string, NumberWriter>({ max: 64 });
  readonly #dateWriters = new LRUCache<string, DateWriter>({ max: 64 });
  readonly #plurals = new Map<Intl.PluralRuleType, Intl.PluralRules>();

  /**
   * @param textLocale Of the bundles' texts, where numbers and dates follow another region.
   * @param messageLanguage Of the library's own texts, where they are translated.
   */
  constructor(
    readonly locale: string,
    readonly timeZone: string,
    readonly textLocale: string = locale,
    readonly messageLanguage: string = locale.split('-', 1)[0]!,
  ) {
    this.dates = new DateText(locale, timeZone);
  }

  get numbers(): NumberText {
    return (this.#numbers ??= new NumberText(this.locale));
  }

  formatNumber(value: number | bigint, style = '', currency?: string): string {
    const make = (): NumberWriter => compileNumberStyle(style, this.locale, currency);
    return remember(this.#numberWriters, `${currency ?? ''} ${style}`, make)(value);
  }

  pluralOf(count: number, type: Intl.PluralRuleType): string {
    return remember(this.#plurals, type, () => new Intl.PluralRules(this.textLocale, { type })).select(count);
  }

  /** @param style `short`, `medium`, `long`, `full` or a Java pattern. */
  formatDate(date: Date, style: string, show: 'date' | 'time' | 'both' = 'date'): string {
    if (Number.isNaN(date.getTime())) return '';
    return remember(this.#dateWriters, `${show} ${style}`, () => this.#dateWriter(style, show))(date);
  }

  #dateWriter(style: string, show: string): DateWriter {
    const name = style.trim().toLowerCase() || 'medium';
    if (!NAMED_STYLE.test(name)) return compileDatePattern(style, this.locale, this.timeZone);
    const format = new Intl.DateTimeFormat(this.locale, {
      dateStyle: show === 'time' ? undefined : (name as NamedStyle),
      timeStyle: show === 'date' ? undefined : (name as NamedStyle),
      timeZone: this.timeZone,
      calendar: 'gregory',
    });
    if (show === 'date' || name !== 'long') return (date) => format.format(date);
    const zoneName = zoneNamer(this.locale, this.timeZone, 'short');
    return (date) => {
      const zone = format.formatToParts(date).find(({ type }) => type === 'timeZoneName');
      return zone === undefined
        ? format.format(date)
        : format.format(date).replace(zone.value, zoneName(date));
    };
  }
}
