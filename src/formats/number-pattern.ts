export type NumberWriter = (value: number | bigint) => string;

// Intl knows each currency's sign and digits, but not which currency a country uses.
const EURO = 'AT BE BG CY DE EE ES FI FR GR HR IE IT LT LU LV MT NL PT SI SK'.split(' ');
const NATIONAL = (
  'AED ARS AUD BDT BRL CAD CHF CLP CNY COP CZK DKK EGP GBP HKD HUF IDR ILS INR IRR ISK JPY KES KHR KRW ' +
  'MXN MYR NGN NOK NZD PEN PHP PKR PLN RON RSD RUB SAR SEK SGD THB TRY TWD UAH USD VND ZAR'
).split(' ');

const SUBPATTERN = /^((?:'[^']*'|[^#0'.,])*)([#0,]*)(?:\.([#0]*))?(E0+)?(.*)$/s;

/** XXX, which prints as the generic sign, where the country is not known. */
export function currencyOf(locale: string): string {
  const region = new Intl.Locale(locale).maximize().region ?? 'XX';
  return EURO.includes(region) ? 'EUR' : (NATIONAL.find((code) => code.startsWith(region)) ?? 'XXX');
}

function intl(locale: string, options: Intl.NumberFormatOptions): Intl.NumberFormat {
  return new Intl.NumberFormat(locale, { roundingMode: 'halfEven', ...options });
}

function affix(text: string, locale: string, currency: string): string {
  return text.replace(/''|'([^']*)'|¤¤|¤/g, (whole, quoted: string | undefined) => {
    if (whole === '¤¤') return currency;
    if (whole !== '¤') return quoted ?? "'";
    const parts = intl(locale, { style: 'currency', currency }).formatToParts(0);
    return parts.find((part) => part.type === 'currency')!.value;
  });
}

function decimalFormat(pattern: string, locale: string, currency: string): NumberWriter {
  const [positive = '', negative] = pattern.match(/(?:'[^']*'|[^;])+/g) ?? [];
  const [, prefix = '', whole = '', fraction = '', exponent, suffix = ''] = SUBPATTERN.exec(positive)!;
  if (whole + fraction === '')
    throw new Error(`"${pattern}" is not a number pattern. Write one like #,##0.00.`);
  const unquoted = (prefix + suffix).replace(/'[^']*'/g, '');
  const zeros = (text: string): number => text.split('0').length - 1;
  const format = intl(locale, {
    style: unquoted.includes('%') ? 'percent' : 'decimal',
    notation: exponent === undefined ? 'standard' : 'scientific',
    minimumIntegerDigits: Math.max(1, zeros(whole)),
    minimumFractionDigits: zeros(fraction),
    maximumFractionDigits: fraction.length,
    useGrouping: false,
  });
  const groupSize = whole.includes(',') ? whole.length - 1 - whole.lastIndexOf(',') : 0;
  const groups = groupSize > 0 ? new RegExp(`(?<=.)(?=(?:.{${groupSize}})+$)`, 'gu') : undefined;
  const separator =
    intl(locale, {})
      .formatToParts(1e7)
      .find((part) => part.type === 'group')?.value ?? ',';
  const [, minusPrefix = `-${prefix}`, , , , minusSuffix = suffix] =
    (negative && SUBPATTERN.exec(negative)) || [];
  const [before, after, minusBefore, minusAfter] = [prefix, suffix, minusPrefix, minusSuffix].map((text) =>
    affix(text, locale, currency),
  );

  return (value) => {
    const size = value < 0 ? -value : value;
    const digits = format
      .formatToParts(unquoted.includes('‰') ? Number(size) * 1000 : size)
      .map(({ type, value: text }) => {
        if (type === 'percentSign' || type === 'literal') return '';
        if (type !== 'integer') return text;
        if (size < 1 && text === '0' && zeros(whole) === 0 && zeros(fraction) > 0) return '';
        return groups === undefined ? text : text.replace(groups, separator);
      })
      .join('');
    return value < 0 ? `${minusBefore}${digits}${minusAfter}` : `${before}${digits}${after}`;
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
  return (value) => format.format(value);
}
