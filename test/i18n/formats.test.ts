import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BIGINT, DATE, INT, NUMBER } from '../../src/binding/scalars.js';
import { ConversionError } from '../../src/formats/conversion-error.js';
import { LocaleFormats } from '../../src/formats/locale-formats.js';
import { compileMessage } from '../../src/i18n/message-format.js';
import { anyText, settings, textOf } from '../property.js';

const LOCALES =
  'en-US en-GB en-IN de-DE de-CH fr-FR es-ES pt-BR nl-NL sv-SE ru-RU pl-PL hu-HU tr-TR ar-EG he-IL hi-IN bn-BD vi-VN zh-CN ja-JP ko-KR'.split(
    ' ',
  );
const ZONES = ['UTC', 'America/Sao_Paulo', 'Asia/Kathmandu', 'Europe/Berlin'];
const instants = (from: string, to: string) =>
  fc.date({ min: new Date(from), max: new Date(to), noInvalidDate: true });

describe.each([...LOCALES, 'th-TH', 'fa-IR'])('in %s', (locale) => {
  const formats = new LocaleFormats(locale, 'UTC');

  it('a number is read back as it was written, by us or by Intl', () => {
    const intl = new Intl.NumberFormat(locale, { maximumFractionDigits: 3 });
    fc.assert(
      fc.property(
        fc.double({ noNaN: true, noDefaultInfinity: true }),
        fc.integer(),
        fc.bigInt(),
        (double, int, big) => {
          for (const value of [double + 0, int / 1000]) {
            expect(NUMBER.read(formats.numbers.write(value), formats, false)).toBe(value);
            expect(NUMBER.read(formats.numbers.writePortable(value), formats, false)).toBe(value);
          }
          expect(NUMBER.read(intl.format(int / 1000), formats, false)).toBe(int / 1000);
          expect(INT.read(intl.format(int), formats, false)).toBe(int);
          expect(BIGINT.read(intl.format(big), formats, false)).toBe(big);
        },
      ),
      settings(100),
    );
  });

  it('a date is read back as it was written, in any time zone', () => {
    const zoned = ZONES.map((zone) => new LocaleFormats(locale, zone).dates);
    fc.assert(
      fc.property(
        fc.oneof(instants('0100-01-01', '9999-01-01'), instants('1990-01-01', '2030-01-01')),
        fc.constantFrom(...zoned),
        (date, dates) => {
          expect([dates.read(dates.write(date)), dates.read(dates.writePortable(date))]).toEqual([
            date,
            date,
          ]);
        },
      ),
      settings(60),
    );
  });

  it('any text gives a value or a conversion error', () => {
    fc.assert(
      fc.property(
        fc.oneof(anyText, textOf(['1', '12', '2024', '0', '.', ',', '/', '-', ' ', ':', 'T', '٣', 'e'])),
        (text) => {
          for (const scalar of [NUMBER, INT, BIGINT, DATE]) {
            try {
              expect(Number(scalar.read(text, formats, false) ?? 0)).not.toBeNaN();
            } catch (error) {
              if (!(error instanceof ConversionError)) throw error;
            }
          }
        },
      ),
      settings(100),
    );
  });
});

it.each(LOCALES)('%s reads its own short, medium and long dates', (locale) => {
  const { dates } = new LocaleFormats(locale, 'UTC');
  const styles = (['short', 'medium', 'long'] as const).map(
    (dateStyle) => new Intl.DateTimeFormat(locale, { dateStyle, timeZone: 'UTC' }),
  );
  fc.assert(
    fc.property(fc.integer({ min: -7000, max: 29_000 }), (days) => {
      const date = new Date(days * 86_400_000);
      for (const style of styles) expect(dates.read(style.format(date))).toEqual(date);
    }),
    settings(40),
  );
});

const english = new LocaleFormats('en-US', 'UTC');
const MOMENT = new Date('2024-03-09T14:05:07.089Z');

// The expected texts are those of Java 17's SimpleDateFormat, DecimalFormat and MessageFormat.
it.each([
  ["yyyy-MM-dd'T'HH:mm:ss.SSSXXX", 'en-US', 'Asia/Kolkata', '2024-03-09T19:35:07.089+05:30'],
  ["EEEE, MMMM d, yy h:mm a 'o''clock' Z", 'en-US', 'UTC', "Saturday, March 9, 24 2:05 PM o'clock +0000"],
  ['D u k K G', 'en-US', 'UTC', '69 6 14 2 AD'],
  ['d MMMM, LLLL', 'ru', 'UTC', '9 марта, март'],
  ['yyyy年M月d日 EEEE', 'zh-CN', 'Pacific/Auckland', '2024年3月10日 星期日'],
])('the date pattern %s', (pattern, locale, zone, expected) => {
  expect(new LocaleFormats(locale, zone).formatDate(MOMENT, pattern)).toBe(expected);
});

it.each([
  ['#,##0.00', 'de', 1234.5, '1.234,50'],
  ['000', 'en', 7, '007'],
  ['#.##', 'en', 0.125, '0.12'],
  ['#.00', 'en', 0.5, '.50'],
  ['0.0%', 'en', 0.256, '25.6%'],
  ['#,##0;(#,##0)', 'en', -1234, '(1,234)'],
  ["'#'#,####", 'en', 123456, '#12,3456'],
  ['¤0.00', 'en-GB', 3, '£3.00'],
  ['0.0E0', 'en', 1250, '1.2E3'],
  ['integer', 'en', 2.5, '2'],
])('the number pattern %s', (pattern, locale, value, expected) => {
  expect(new LocaleFormats(locale, 'UTC').formatNumber(value, pattern)).toBe(expected);
});

describe('MessageFormat', () => {
  const FILES = '{0,choice,0#no files|1#one file|1<{0,number,integer} files in {1}}';

  it.each([
    ["It''s {0}, not '{0}'", ['a'], "It's a, not {0}"],
    ["It's {0}", ['a'], 'Its {0}'],
    ['{1} {0} {2}', ['a', 1234.5], '1,234.5 a {2}'],
    [FILES, [0], 'no files'],
    [FILES, [1], 'one file'],
    [FILES, [1200, 'x'], '1,200 files in x'],
    [FILES, [-1], 'no files'],
    ['{0,date,long} {0,time,HH:mm} {0,date}', [MOMENT], 'March 9, 2024 14:05 Mar 9, 2024'],
    ['{0,number,percent} {0,number,currency}', [0.5], '50% $0.50'],
  ])('%s with %j', (pattern, args, expected) => {
    expect(compileMessage(pattern)(args, english)).toBe(expected);
  });

  it('keeps braces that Java would throw on', () => {
    expect(compileMessage('a { b {name} {0')([1], english)).toBe('a { b {name} {0');
  });

  it('never reads an argument as a pattern', () => {
    fc.assert(
      fc.property(fc.oneof(anyText, textOf(['{0}', '{1}', "'", '{', '|', '#'])), (text) => {
        expect(compileMessage(`{1} ${FILES}`)([2, text], english)).toBe(`${text} 2 files in ${text}`);
      }),
      settings(300),
    );
  });

  it('writes any pattern', () => {
    fc.assert(
      fc.property(
        textOf(
          [
            '{',
            '}',
            '0',
            '1',
            ',',
            "'",
            'choice',
            'number',
            '#',
            '<',
            '|',
            'a',
            '{0}',
            '{0,choice,',
            '{1,date}',
          ],
          16,
        ),
        (pattern) => {
          expect(compileMessage(pattern)(['text', null], english)).toBeTypeOf('string');
        },
      ),
      settings(2000),
    );
  });
});
