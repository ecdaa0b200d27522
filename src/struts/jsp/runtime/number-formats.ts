import type { LocaleFormats } from '../../../formats/locale-formats.js';
import { quote } from '../../../support/text.js';
import { Double, textOf, toBoolean, toInteger } from '../el/values.js';

export type NumberOptions = Readonly<Record<string, unknown>>;

/** What a pattern has before its digits, their whole part, their fraction, and the rest. */
const PATTERN = /^((?:'[^']*'|[^#0'.,])*)([#0,]*)(?:\.([#0]*))?(.*)$/s;
const SAMPLE = /^(\P{Nd}*)\p{Nd}+(?:\P{Nd}(\p{Nd}+))?(\P{Nd}*)$/u;

function typeOf(options: NumberOptions): string {
  const type = textOf(options.type).toLowerCase() || 'number';
  if (['number', 'currency', 'percent'].includes(type)) return type;
  throw new Error(`${quote(type)} is no type of number. Write number, currency or percent.`);
}

const quoted = (text: string): string => (text === '' ? '' : `'${text.replaceAll("'", '')}'`);

/** The locale's own pattern for money or percentages, read off two samples. */
function patternFor(
  type: string,
  formats: LocaleFormats,
  currency: string | undefined,
  symbol: string,
): string {
  if (type === 'number') return '#,##0.###';
  const affix = (text: string): string => {
    if (type === 'percent') return text.split(/[%٪]/).map(quoted).join('%');
    return quoted(symbol === '' ? text : text.replace(/[^\s−-]+/, () => symbol));
  };
  const subpatterns = [1, -1].map((sample) => {
    const [, before = '', fraction = '', after = ''] =
      SAMPLE.exec(formats.formatNumber(sample, type, currency)) ?? [];
    return `${affix(before)}#,##0${fraction && '.'}${'0'.repeat(fraction.length)}${affix(after)}`;
  });
  return subpatterns.join(';');
}

function withDigits(pattern: string, options: NumberOptions): string {
  const [, before = '', whole = '', fraction = '', rest = ''] = PATTERN.exec(pattern)!;
  const count = (name: string): number | undefined =>
    name in options ? Math.min(20, Math.max(0, toInteger(options[name]))) : undefined;
  const [least, most, leastWhole] = [
    count('minFractionDigits'),
    count('maxFractionDigits'),
    count('minIntegerDigits'),
  ];
  const zeros = least ?? Math.min(fraction.replaceAll('#', '').length, most ?? Infinity);
  const decimals = '0'.repeat(zeros).padEnd(most ?? fraction.length, '#');
  const isGrouped = 'groupingUsed' in options ? toBoolean(options.groupingUsed) : whole.includes(',');
  const size = whole.includes(',') ? whole.length - 1 - whole.lastIndexOf(',') : 3;
  const digits = '0'.repeat(leastWhole ?? whole.replace(/[#,]/g, '').length).padStart(size + 1, '#');
  const integer = isGrouped ? `${digits.slice(0, -size)},${digits.slice(-size)}` : digits;
  return `${before}${integer}${decimals && '.'}${decimals}${rest}`;
}

/** `<fmt:formatNumber>` */
export function formatNumber(value: number | bigint, options: NumberOptions, formats: LocaleFormats): string {
  const currency = textOf(options.currencyCode) || undefined;
  const symbol = currency === undefined ? textOf(options.currencySymbol) : '';
  const written = textOf(options.pattern);
  const own = symbol === '' ? written : written.replace(/¤+/g, () => quoted(symbol));
  const pattern = own || patternFor(typeOf(options), formats, currency, symbol);
  const isAdjusted = Object.keys(options).some((name) => name.endsWith('Digits') || name === 'groupingUsed');
  const limit =
    'maxIntegerDigits' in options
      ? 10 ** toInteger(options.maxIntegerDigits) / (pattern.includes('%') ? 100 : 1)
      : Infinity;
  const shown = Math.abs(Number(value)) < limit ? value : Number(value) % limit;
  return formats.formatNumber(shown, isAdjusted ? withDigits(pattern, options) : pattern, currency);
}

/** `<fmt:parseNumber>`. Like Java, it reads as far as the number goes. */
export function parseNumber(text: string, options: NumberOptions, formats: LocaleFormats): number | Double {
  const point = formats.formatNumber(0.5, '0.0').charAt(1);
  const isPlain = typeOf(options) === 'number' && textOf(options.pattern) === '';
  const [, before = '', digits] = /^(\D*)(\d[\d.,'’\u00a0\u202f]*(?:E-?\d+)?)/.exec(text) ?? [];
  if (digits === undefined || (isPlain && !['', '-', point, `-${point}`].includes(before)))
    throw new Error(`${quote(text)} is not a number.`);
  const [whole = '', fraction = ''] = ((before.endsWith(point) ? point : '') + digits).split(point);
  const size = Number.parseFloat(`0${whole.replace(/[^\dE-]/g, '')}.${fraction}`);
  const scale = typeOf(options) === 'percent' || textOf(options.pattern).includes('%') ? 100 : 1;
  const value = (/[-−(]/.test(before) ? -size : size) / scale;
  return Number.isInteger(value) || toBoolean(options.integerOnly) ? Math.trunc(value) : new Double(value);
}
