import { LRUCache } from 'lru-cache';
import Negotiator from 'negotiator';
import { LocaleFormats } from '../../../formats/locale-formats.js';
import { timeZoneOf } from '../../../formats/time-zones.js';
import { canonicalLocale } from '../../../i18n/locale-tags.js';
import { compileMessage, type MessageWriter } from '../../../i18n/message-format.js';
import { addVary } from '../../../invocation/cache-headers.js';
import { isNothing, isNumeric } from '../../../support/classes.js';
import { andThen, type MaybePromise } from '../../../support/maybe-promise.js';
import { remember } from '../../../support/memo.js';
import { detached, quote } from '../../../support/text.js';
import { Markup, markupOf, plain, textOf, toNumber } from '../el/values.js';
import { formatDate, parseDate, type DateOptions } from './date-formats.js';
import { formatNumber, parseNumber, type NumberOptions } from './number-formats.js';
import { Surrounding } from './page-request.js';
import { SCOPE_NAMES, type Body, type Stored, type TemplatePart } from './template-part.js';

interface MessageOptions extends Stored {
  readonly bundle?: unknown;
  readonly args?: readonly unknown[];
}

type Setting = 'locale' | 'localizationContext' | 'timeZone';

const SETTINGS = ['jakarta.servlet.jsp.jstl.fmt.', 'javax.servlet.jsp.jstl.fmt.'] as const;
const ARGUMENTS = new Surrounding<unknown[]>();
const BUNDLE = new Surrounding<{ readonly basename: unknown; readonly prefix?: unknown }>();
const TIME_ZONE = new Surrounding<unknown>();

// Their keys may be text from a request.
const formatsByPlace = new LRUCache<string, LocaleFormats>({ max: 64 });
const localesByHeader = new LRUCache<string, string>({ max: 256 });
const messages = new LRUCache<string, MessageWriter>({ max: 1024 });

function preferredLocale(header: string): string {
  const tags = new Negotiator({ headers: { 'accept-language': header } }).languages();
  return tags.map(canonicalLocale).find(Boolean) ?? '';
}

/** `fmt` in a template: JSTL's formatting tags. They have a locale and bundles of their own, apart from Struts'. */
export class FormatHelper {
  constructor(private readonly part: TemplatePart) {}

  setLocale(value: unknown, options?: Stored): void {
    this.#set('locale', value, options);
  }

  setBundle(basename: unknown, options?: Stored): void {
    this.#set('localizationContext', basename, options);
  }

  setTimeZone(value: unknown, options?: Stored): void {
    this.#set('timeZone', textOf(value) || 'GMT', options);
  }

  bundle(
    options: { readonly basename: unknown; readonly prefix?: unknown },
    body: Body,
  ): MaybePromise<unknown> {
    return this.part.page.request.with(BUNDLE, options, body);
  }

  timeZone(value: unknown, body: Body): MaybePromise<unknown> {
    return this.part.page.request.with(TIME_ZONE, textOf(value) || 'GMT', body);
  }

  /** @param body Gives further arguments, and the key if there is none. */
  message(key: unknown, options: MessageOptions = {}, body?: Body): MaybePromise<unknown> {
    const { part } = this;
    const args = [...(options.args ?? [])];
    const printed =
      body === undefined ? '' : part.page.request.with(ARGUMENTS, args, () => part.capture(body));
    return andThen(printed, (text) =>
      part.printOrStore(this.#text(textOf(key ?? text.trim()), args, options), options),
    );
  }

  param(value: unknown): void {
    this.part.page.request.get(ARGUMENTS)?.push(value);
  }

  formatNumber(value: unknown, options: NumberOptions = {}): unknown {
    const text =
      textOf(value) === '' ? undefined : formatNumber(toNumber(value), options, this.#formats(options));
    return this.part.printOrStore(text, options);
  }

  parseNumber(value: unknown, options: NumberOptions = {}): unknown {
    const text = textOf(value).trim();
    return this.part.printOrStore(
      text === '' ? undefined : parseNumber(text, options, this.#formats(options)),
      options,
    );
  }

  formatDate(given: unknown, options: DateOptions = {}): unknown {
    const value = plain(given);
    if (isNothing(value) || value === '') return this.part.printOrStore(undefined, options);
    // Drivers give some date columns as ISO text, which names a day on the calendar and not an instant.
    const isDay = typeof value === 'string' && /^\d{4}-\d\d-\d\d$/.test(value);
    const date =
      typeof value === 'number' || /^\d{4}-\d\d-\d\d(?:T.*(?:Z|[+-]\d\d:\d\d))?$/.test(String(value))
        ? new Date(value as string)
        : value;
    if (!(date instanceof Date)) throw new TypeError(`${quote(textOf(value))} is not a date.`);
    return this.part.printOrStore(
      formatDate(date, options, this.#formats(isDay ? { timeZone: 'UTC' } : options)),
      options,
    );
  }

  parseDate(value: unknown, options: DateOptions = {}): unknown {
    const text = textOf(value).trim();
    return this.part.printOrStore(
      text === '' ? undefined : parseDate(text, options, this.#formats(options)),
      options,
    );
  }

  #text(name: string, args: readonly unknown[], options: MessageOptions): string | Markup {
    const { invocation, page } = this.part;
    const enclosing = options.bundle === undefined ? page.request.get(BUNDLE) : undefined;
    const basename = textOf(options.bundle ?? enclosing?.basename) || this.#setting('localizationContext');
    const key = name && textOf(enclosing?.prefix) + name;
    const formats = this.#formats({});
    const pattern = invocation.runtime.translator.patternIn(basename, formats.locale, key);
    if (pattern === undefined) return `???${key}???`;
    // JSTL leaves a text alone, apostrophes too, unless there are arguments.
    if (args.length === 0) return new Markup(pattern);
    const write = remember(messages, pattern, compileMessage);
    const values = (text: (value: unknown) => string): unknown[] =>
      args.map((arg) =>
        isNumeric(plain(arg)) || plain(arg) instanceof Date
          ? plain(arg)
          : isNothing(plain(arg))
            ? 'null'
            : text(arg),
      );
    return new Markup(write(values(textOf), formats), write(values(markupOf), formats));
  }

  /** Under the names that JSTL's `Config` uses, so that an interceptor can set one as a filter did. */
  #set(name: Setting, value: unknown, options: Stored = {}): void {
    const scope = textOf(options.scope).toLowerCase() || 'page';
    this.part.setAttribute(
      textOf(options.var) || `${SETTINGS[0]}${name}.${scope}`,
      textOf(value) || undefined,
      scope,
    );
  }

  #setting(name: Setting): string {
    const { part } = this;
    for (const scope of SCOPE_NAMES) {
      for (const start of SETTINGS) {
        const value = part.scope(scope).get(`${start}${name}.${scope}`);
        if (!isNothing(value)) return textOf(value);
      }
    }
    return SETTINGS.map((start) => part.site.app.contextParams.get(start + name)).find(Boolean) ?? '';
  }

  #browserLocale(): string {
    const { context } = this.part.invocation;
    const header = context.incoming.headers['accept-language']?.slice(0, 256);
    addVary(context.reply, 'Accept-Language');
    return (header && remember(localesByHeader, detached(header), preferredLocale)) || context.locale;
  }

  #formats(options: DateOptions): LocaleFormats {
    const { part } = this;
    const locale = (textOf(options.parseLocale) || this.#setting('locale') || this.#browserLocale()).slice(
      0,
      40,
    );
    const zone = (
      textOf(options.timeZone) ||
      textOf(part.page.request.get(TIME_ZONE)) ||
      this.#setting('timeZone') ||
      part.timeZone
    ).slice(0, 60);
    const make = (): LocaleFormats => new LocaleFormats(canonicalLocale(locale) ?? 'en-US', timeZoneOf(zone));
    return remember(formatsByPlace, `${locale} ${zone}`, make);
  }
}
