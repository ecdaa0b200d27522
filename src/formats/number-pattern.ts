export type NumberWriter = (value: number | bigint) => string;

// Intl knows each currency's sign and digits, but not which currency a country uses.
const EURO = 'AT BE BG CY DE EE ES FI FR GR HR IE IT LT LU LV MT NL PT SI SK'.split(' ');
const NATIONAL = (
  'AED ARS AUD BDT BRL CAD CHF CLP CNY COP CZK DKK EGP GBP HKD HUF IDR ILS INR IRR ISK JPY KES KHR KRW ' +
  'MXN MYR NGN NOK NZD PEN PHP PKR PLN RON RSD RUB SAR SEK SGD THB TRY TWD UAH USD VND ZAR'
).split(' ');

/** The most that Intl takes in Node 20. */
const MOST_PLACES = 20;
const SUBPATTERN = /^((?:'[^']*'|[^#0'.,])*)([#0,]*)(?:\.([#0]*))?(E0+)?(.*)$/s;

/** XXX, which prints as the generic sign, where the country is not known. */
export function currencyOf(locale: string): string {
  const region = new Intl.Locale(locale).maximize().region ?? 'XX';
  return EURO.includes(region) ? 'EUR' : (NATIONAL.find((code) => code.startsWith(region)) ?? 'XXX');
}

function intl(locale: string, options: Intl.NumberFormatOptions): Intl.NumberFormat {
  return new Intl.NumberFormat(locale, { roundingMode: 'halfEven', useGrouping: 'always', ...options });
}

/** The digits of the shortest decimal that gives the number back, and the power of ten of the first. */
function digitsOf(value: number): [digits: string, exponent: number] {
  const [mantissa, exponent] = Math.abs(value).toExponential().split('e');
  return [mantissa!.replace('.', ''), Number(exponent)];
}

/** Intl takes 2.675 for a tie. Java looks at the double itself, which is a little less. */
function asJavaRounds(value: number | bigint, places: number): number | bigint | Intl.StringNumericLiteral {
  if (typeof value === 'bigint' || Number.isInteger(value) || !Number.isFinite(value)) return value;
  const [digits, exponent] = digitsOf(value);
  const isTie = digits.endsWith('5') && digits.length - exponent - 2 === places;
  // oxlint-disable-next-line number-arg-out-of-range -- the language allows 100
  return isTie ? (value.toPrecision(100) as Intl.StringNumericLiteral) : value;
}

function times(value: number | bigint, factor: number): number | bigint {
  return typeof value === 'bigint' ? value * BigInt(factor) : value * factor;
}

function affix(text: string, locale: string, currency: string): string {
  return text.replace(/''|'([^']*)'|¤¤|¤/g, (whole, quoted: string | undefined) => {
    if (whole === '¤¤') return currency;
    if (whole !== '¤') return quoted ?? "'";
    const parts = intl(locale, { style: 'currency', currency }).formatToParts(0);
    return parts.find((part) => part.type === 'currency')!.value;
  });
}

interface Symbols {
  readonly decimal: string;
  readonly group: string;
  readonly minus: string;
  readonly exponent: string;
  readonly digits: readonly string[];
}

function symbolsOf(locale: string): Symbols {
  const format = intl(locale, {});
  const parts = [
    ...format.formatToParts(-1234.5),
    ...intl(locale, { notation: 'scientific' }).formatToParts(1),
  ];
  const symbol = (type: string): string => parts.find((part) => part.type === type)!.value;
  const digits = Array.from({ length: 10 }, (_, digit) => format.format(digit));
  return {
    decimal: symbol('decimal'),
    group: symbol('group'),
    minus: symbol('minusSign'),
    exponent: symbol('exponentSeparator'),
    digits,
  };
}

/** Writes a size with a point, commas and ASCII digits. */
type DigitWriter = (size: number | bigint) => string;

const zeros = (text: string): number => text.split('0').length - 1;

function grouped(digits: string, groupSize: number): string {
  if (groupSize === 0 || digits.length <= groupSize) return digits;
  return `${grouped(digits.slice(0, -groupSize), groupSize)},${digits.slice(-groupSize)}`;
}

function fixedDigits(whole: string, fraction: string): DigitWriter {
  const format = intl('en', {
    minimumFractionDigits: Math.min(zeros(fraction) || (whole === '' ? 1 : 0), MOST_PLACES),
    maximumFractionDigits: Math.min(fraction.length, MOST_PLACES),
    useGrouping: false,
  });
  const groupSize = whole.includes(',') ? whole.length - 1 - whole.lastIndexOf(',') : 0;
  const needsDecimals = zeros(fraction) > 0 || whole === '';
  const [width, dropsZero] = [zeros(whole), zeros(whole) === 0 && needsDecimals];
  return (size) => {
    // Intl is dear, and a whole number has nothing to round.
    const isPlain = !needsDecimals && Number.isSafeInteger(size);
    const rounded = isPlain ? String(size) : format.format(asJavaRounds(size, fraction.length));
    const [integer = '', decimals] = rounded.split('.');
    const padded = dropsZero && integer === '0' ? '' : integer.padStart(width, '0');
    return grouped(padded, groupSize) + (decimals === undefined ? '' : `.${decimals}`);
  };
}

function scientificDigits(whole: string, fraction: string, exponentWidth: number): DigitWriter {
  const [most, least] = [whole.replaceAll(',', '').length, zeros(whole)];
  // As in ##0.#E0, whose exponent is a multiple of three.
  const isEngineering = most > least && most > 1;
  const before = least === 0 && most > 0 && zeros(fraction) === 0 ? 1 : least;
  const significant = Math.min(most + fraction.length, MOST_PLACES);
  const format = intl('en', { maximumSignificantDigits: significant, useGrouping: false });
  return (given) => {
    const size = Number(given);
    const [digits, power] = digitsOf(
      Number(format.format(asJavaRounds(size, significant - 1 - digitsOf(size)[1]))),
    );
    const exponent = size === 0 ? 0 : isEngineering ? Math.floor(power / most) * most : power + 1 - before;
    const point = size === 0 ? (isEngineering ? 1 : before) : power + 1 - exponent;
    const all = digits.padEnd(Math.max(point, before + zeros(fraction)), '0');
    const mantissa = all.length > point ? `${all.slice(0, point)}.${all.slice(point)}` : all;
    return `${mantissa}E${exponent < 0 ? '-' : ''}${String(Math.abs(exponent)).padStart(exponentWidth, '0')}`;
  };
}

function decimalFormat(pattern: string, locale: string, currency: string): NumberWriter {
  const [positive = '', negative] = pattern.match(/(?:'[^']*'|[^;])+/g) ?? [];
  const [, prefix = '', whole = '', fraction = '', exponent, suffix = ''] = SUBPATTERN.exec(positive)!;
  if (whole.replaceAll(',', '') + fraction === '')
    throw new Error(`"${pattern}" is not a number pattern. Write one like #,##0.00.`);
  const unquoted = (prefix + suffix).replace(/'[^']*'/g, '');
  const factor = unquoted.includes('%') ? 100 : unquoted.includes('‰') ? 1000 : 1;
  const write =
    exponent === undefined
      ? fixedDigits(whole, fraction)
      : scientificDigits(whole, fraction, exponent.length - 1);
  const endsInPoint = fraction === '' && positive.startsWith(`${prefix}${whole}.`) && exponent === undefined;
  const { decimal, group, minus, digits, exponent: tenTo } = symbolsOf(locale);
  const local = new Map([
    ...digits.map((digit, at) => [String(at), digit] as const),
    ['.', decimal],
    [',', group],
    ['-', minus],
    ['E', tenTo],
  ]);
  const [, minusPrefix = minus + prefix, , , , minusSuffix = suffix] =
    (negative && SUBPATTERN.exec(negative)) || [];
  const [before, after, minusBefore, minusAfter] = [prefix, suffix, minusPrefix, minusSuffix].map((text) =>
    affix(text, locale, currency),
  );

  return (value) => {
    if (Number.isNaN(value)) return 'NaN';
    const size = times(value < 0 ? -value : value, factor);
    const plain = size === Infinity ? '∞' : write(size || 0) + (endsInPoint ? '.' : '');
    let text = '';
    for (const char of plain) text += local.get(char) ?? char;
    return value < 0 ? `${minusBefore}${text}${minusAfter}` : `${before}${text}${after}`;
  };
}

/** A style of Java's `MessageFormat`: empty, `integer`, `percent`, `currency`, or a `DecimalFormat` pattern. */
export function compileNumberStyle(
  style: string,
  locale: string,
  currency = currencyOf(locale),
): NumberWriter {
  const named = new Map<string, Intl.NumberFormatOptions>([
    ['', {}],
    ['number', {}],
    ['integer', { maximumFractionDigits: 0 }],
    ['percent', { style: 'percent' }],
    ['currency', { style: 'currency', currency }],
  ]).get(style.trim().toLowerCase());
  if (named === undefined) return decimalFormat(style, locale, currency);
  const format = intl(locale, named);
  const places = format.resolvedOptions().maximumFractionDigits!;
  if (named.style !== 'percent') return (value) => format.format(asJavaRounds(value, places));
  // Java multiplies the double, and rounds what that gives.
  const whole = intl('en', { maximumFractionDigits: 0, useGrouping: false });
  return (value) =>
    format.format(
      Number.isFinite(value) ? (`${whole.format(times(value, 100))}e-2` as Intl.StringNumericLiteral) : value,
    );
}
