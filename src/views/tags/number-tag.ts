import { LRUCache } from 'lru-cache';
import type { LocaleFormats } from '../../formats/locale-formats.js';
import { currencyOf } from '../../formats/number-pattern.js';
import { isNothing, isNumeric } from '../../support/classes.js';
import { remember } from '../../support/memo.js';
import { quote } from '../../support/text.js';
import { asFlag } from './element.js';
import type { Page } from './page.js';
import { printOrStore, type Stored } from './variables.js';

export interface NumberOptions extends Stored {
  /** An expression, as in Struts. */
  readonly name?: string;
  /** The value itself. */
  readonly value?: unknown;
  /** A Java pattern, a style's name, or a bundle key for one. */
  readonly format?: string | undefined;
  readonly type?: 'number' | 'integer' | 'percent' | 'currency';
  readonly currency?: string;
  readonly groupingUsed?: boolean | string;
  readonly minimumFractionDigits?: number;
  readonly maximumFractionDigits?: number;
  readonly minimumIntegerDigits?: number;
  readonly maximumIntegerDigits?: number;
  /** @default 'half-even' */
  readonly roundingMode?:
    'ceiling' | 'floor' | 'up' | 'down' | 'half-up' | 'half-down' | 'half-even' | 'unnecessary';
}

const ROUNDING_MODES = new Map<string, Intl.NumberFormatOptions['roundingMode']>([
  ['ceiling', 'ceil'],
  ['floor', 'floor'],
  ['up', 'expand'],
  ['down', 'trunc'],
  ['half-up', 'halfExpand'],
  ['half-down', 'halfTrunc'],
  ['half-even', 'halfEven'],
  ['unnecessary', 'halfEven'],
]);
const TYPES = ['', 'number', 'integer', 'percent', 'currency'];
const DECIMAL = /^[+-]?\d+(?:\.\d+)?$/;

const digitFormats = new LRUCache<string, Intl.NumberFormat>({ max: 64 });

const countOf = (given: unknown): number | undefined => (isNothing(given) ? undefined : Number(given));

function adjusted(
  { locale }: LocaleFormats,
  value: number | bigint,
  style: string,
  options: NumberOptions,
): string {
  const { currency = currencyOf(locale), roundingMode: mode = 'half-even' } = options;
  const roundingMode = ROUNDING_MODES.get(mode.toLowerCase());
  if (roundingMode === undefined)
    throw new Error(
      `There is no roundingMode ${quote(mode)}. Write one of ${[...ROUNDING_MODES.keys()].join(', ')}.`,
    );
  if (!TYPES.includes(style))
    throw new Error(`The format ${quote(style)} has digits of its own. Give s.number() a type in its place.`);
  const least = countOf(options.minimumFractionDigits);
  const most = countOf(options.maximumFractionDigits) ?? (style === 'integer' ? 0 : undefined);
  const settings: Intl.NumberFormatOptions = {
    ...(style === 'currency' ? { style, currency } : style === 'percent' && { style }),
    roundingMode,
    useGrouping: asFlag(options.groupingUsed) !== false,
    minimumIntegerDigits: countOf(options.minimumIntegerDigits) || 1,
    minimumFractionDigits: least,
    maximumFractionDigits: most === undefined ? undefined : Math.max(most, least ?? 0),
  };
  const limit = 10 ** (countOf(options.maximumIntegerDigits) ?? Infinity) / (style === 'percent' ? 100 : 1);
  const format = remember(
    digitFormats,
    locale + JSON.stringify(settings),
    () => new Intl.NumberFormat(locale, settings),
  );
  return format.format(Math.abs(Number(value)) < limit ? value : Number(value) % limit);
}

function defaultStyle({ invocation, struts }: Page, currency: string | undefined): string {
  if (struts !== undefined) return invocation.findText('struts.number.format') ?? '';
  return currency === undefined ? '' : 'currency';
}

export function numberTag(page: Page, options: NumberOptions): string {
  const { invocation } = page;
  const { name, format, currency } = options;
  const given = name === undefined ? options.value : page.evaluate(name);
  // Struts reads the digits that an expression gives as text.
  const value =
    page.struts !== undefined && typeof given === 'string' && DECIMAL.test(given) ? Number(given) : given;
  if (!isNumeric(value)) return printOrStore(page, invocation.display(value), options);
  const style = isNothing(format)
    ? (options.type ?? defaultStyle(page, currency))
    : (invocation.findText(format) ?? format);
  const isAdjusted = Object.keys(options).some((option) =>
    /Digits$|^groupingUsed$|^roundingMode$/.test(option),
  );
  const { formats } = invocation;
  const text = isAdjusted
    ? adjusted(formats, value, style, options)
    : formats.formatNumber(value, style, currency);
  return printOrStore(page, text, options);
}
