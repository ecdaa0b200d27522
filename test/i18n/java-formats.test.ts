import { expect, it } from 'vitest';
import { LocaleFormats } from '../../src/formats/locale-formats.js';
import { fallbackChain } from '../../src/i18n/locale-tags.js';

// The expected values are what JDK 17 gives.

it.each([
  ['en-US', '0.00', 2.675, '2.67'],
  ['en-US', '#,##0.00', 8.345, '8.35'],
  ['en-US', '0.00', -0.001, '-0.00'],
  ['en-US', '#', 2.5, '2'],
  ['en-US', '#.00', 0.5, '.50'],
  ['en-US', '.##', 12345.0, '12345.0'],
  ['en-US', '0.', 1.5, '2.'],
  ['en-US', '#,####', 12345.0, '1,2345'],
  ['en-US', '0.0‰', 0.285, '285.0‰'],
  ['en-US', '0.00E00', 1.5, '1.50E00'],
  ['en-US', '##0.##E0', 12345.0, '12.345E3'],
  ['en-US', '00.###E0', 0.00012345, '12.345E-5'],
  ['en-US', '.00E0', 999.9995, '.10E4'],
  ['en-US', '0.00;(0.00)', -1234.565, '(1234.57)'],
  ['en-US', 'percent', 0.145, '14%'],
  ['en-US', 'currency', 2.675, '$2.67'],
  ['en-US', 'number', 1.0005, '1'],
  ['es-ES', 'number', -1234.565, '-1.234,565'],
  ['sv-SE', '0.00E00', 0.5, '5,00×10^−01'],
  ['fr-FR', '#,##0.00', 12345.0, '12\u202f345,00'],
])('%s writes %s of %d as %s', (locale, pattern, value, java) => {
  expect(new LocaleFormats(locale, 'UTC').formatNumber(value, pattern)).toBe(java);
});

it.each([
  ['en-US', 'YYYY-ww', '2023-12-31T11:00:00Z', '2024-01'],
  ['en-US', 'uuuu QQQ QQ q', '2023-08-31T11:00:00Z', '2023 Q3 03 3'],
  ['de-DE', 'YYYY-ww', '2023-12-31T11:00:00Z', '2023-52'],
  ['de-DE', 'YYYY-ww', '2021-01-01T10:00:00Z', '2020-53'],
  ['en-GB', 'YYYY-ww', '2024-12-30T10:00:00Z', '2025-01'],
  ['en-US', 'W', '2023-12-31T11:00:00Z', '6'],
  ['de-DE', 'W', '2021-01-01T10:00:00Z', '0'],
  ['en-US', 'z', '2023-12-31T11:00:00Z', 'CET'],
  ['de-DE', 'z', '2024-07-01T10:00:00Z', 'MESZ'],
  ['de-DE', 'EEE, d.M.', '2023-12-31T11:00:00Z', 'So., 31.12.'],
  ['ru-RU', 'MMMM', '2023-12-31T11:00:00Z', 'декабрь'],
  ['ru-RU', 'd MMMM', '2023-12-31T11:00:00Z', '31 декабря'],
  ['en-US', 'F D u', '2024-07-01T10:00:00Z', '1 183 1'],
])('%s writes %s of %s as %s', (locale, pattern, date, java) => {
  expect(new LocaleFormats(locale, 'Europe/Berlin').formatDate(new Date(date), pattern)).toBe(java);
});

it.each([
  ['Asia/Shanghai', 'CST'],
  ['Asia/Tokyo', 'JST'],
  ['Asia/Seoul', 'KST'],
  ['Asia/Kolkata', 'IST'],
  ['Europe/London', 'BST'],
  ['Europe/Moscow', 'MSK'],
  ['America/Sao_Paulo', 'BRT'],
  ['America/New_York', 'EDT'],
  ['Australia/Sydney', 'AEST'],
  ['UTC', 'UTC'],
  ['Asia/Taipei', 'CST'],
  ['Asia/Bangkok', 'ICT'],
  ['Asia/Jakarta', 'WIB'],
  ['Asia/Singapore', 'SGT'],
])('%s is %s in July', (zone, java) => {
  expect(new LocaleFormats('en-US', zone).formatDate(new Date('2024-07-01'), 'z')).toBe(java);
});

it.each([
  ['zh-CN', 'zh-Hans-CN zh-Hans zh-CN zh'],
  ['zh-TW', 'zh-Hant-TW zh-Hant zh-TW zh'],
  ['zh-HK', 'zh-Hant-HK zh-Hant zh-HK zh'],
  ['nb-NO', 'nb-NO no-NO nb no'],
  ['no-NO', 'no-NO nb-NO no nb'],
  ['nb', 'nb no'],
  ['sr-Latn-RS', 'sr-Latn-RS sr-Latn sr-RS sr'],
  ['de-AT', 'de-AT de'],
])('%s falls back through %s', (locale, java) => {
  expect(fallbackChain(locale).join(' ')).toBe(java);
});
