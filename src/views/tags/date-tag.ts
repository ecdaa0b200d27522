import { LRUCache } from 'lru-cache';
import { LocaleFormats } from '../../formats/locale-formats.js';
import { timeZoneOf } from '../../formats/time-zones.js';
import type { Invocation } from '../../invocation/invocation.js';
import { isNothing } from '../../support/classes.js';
import { remember } from '../../support/memo.js';
import { asFlag } from './element.js';
import type { Page } from './page.js';
import { printOrStore, type Stored } from './variables.js';

export interface DateOptions extends Stored {
  /** An expression, as in Struts. */
  readonly name?: string;
  /** The value itself. */
  readonly value?: unknown;
  /** A Java pattern, a style's name, or a bundle key for one. */
  readonly format?: string | undefined;
  /** How long ago it was, or how soon it is. */
  readonly nice?: boolean | string;
  readonly timezone?: string;
}

/** Each with its length in seconds, and the English for it and for the next smaller unit. */
const UNITS = [
  ['year', 365 * 86_400, '{0,choice,1#one year|1<{0} years}{1,choice,0#|1#, one day|1<, {1} days}'],
  ['day', 86_400, '{0,choice,1#one day|1<{0} days}{1,choice,0#|1#, one hour|1<, {1} hours}'],
  ['hour', 3600, '{0,choice,1#one hour|1<{0} hours}{1,choice,0#|1#, one minute|1<, {1} minutes}'],
  ['minute', 60, '{0,choice,1#one minute|1<{0} minutes}'],
  ['second', 1, 'an instant'],
] as const;

const zoned = new LRUCache<string, LocaleFormats>({ max: 64 });

/** With Struts' keys and words. A language that has no texts for those gets the largest unit from `Intl`. */
function distanceText(invocation: Invocation, date: Date): string {
  const ahead = date.getTime() - Date.now();
  const seconds = Math.round(Math.abs(ahead) / 1000);
  const at = UNITS.findIndex(([, length]) => seconds >= length || length === 1);
  const [unit, length, english] = UNITS[at]!;
  const amounts = [Math.floor(seconds / length), Math.floor((seconds % length) / (UNITS[at + 1]?.[1] ?? 1))];
  const [key, frame] =
    ahead > 0 ? ['struts.date.format.future', 'in {0}'] : ['struts.date.format.past', '{0} ago'];
  const { locale } = invocation.formats;
  if (!/^en\b/.test(locale) && invocation.findText(key) === undefined)
    return new Intl.RelativeTimeFormat(locale).format(ahead > 0 ? amounts[0]! : -amounts[0]!, unit);
  return invocation.getText(key, frame, [
    invocation.getText(`struts.date.format.${unit}s`, english, amounts),
  ]);
}

function dateText({ invocation, struts }: Page, date: Date, { format, timezone }: DateOptions): string {
  const { locale } = invocation.formats;
  const formats = timezone
    ? remember(zoned, `${locale} ${timezone}`, () => new LocaleFormats(locale, timeZoneOf(timezone)))
    : invocation.formats;
  const style = isNothing(format)
    ? (invocation.findText('struts.date.format') ?? struts?.dateFormat)
    : (invocation.findText(format) ?? format);
  return formats.formatDate(
    date,
    style ?? 'medium',
    style === undefined && struts !== undefined ? 'both' : 'date',
  );
}

export function dateTag(page: Page, options: DateOptions): string {
  const value = options.name === undefined ? options.value : page.evaluate(options.name);
  const date = typeof value === 'number' ? new Date(value) : value;
  if (!(date instanceof Date)) return printOrStore(page, page.invocation.display(value), options);
  const isNice = asFlag(options.nice) === true && !Number.isNaN(date.getTime());
  return printOrStore(
    page,
    isNice ? distanceText(page.invocation, date) : dateText(page, date, options),
    options,
  );
}
