import * as classValidator from 'class-validator';
import { expect, it } from 'vitest';
import { LocaleFormats } from '../../src/formats/locale-formats.js';
import { LANGUAGES } from '../../src/i18n/languages/languages.js';
import { checkMessage, compileMessage } from '../../src/i18n/message-format.js';
import { Validator } from '../../src/validation/validator.js';
import { violationMessage } from '../../src/validation/violation-message.js';

const write = (pattern: string, locale: string, ...args: unknown[]) =>
  compileMessage(pattern)(args, new LocaleFormats(locale, 'UTC'));

it("chooses a plural by the language's rules", () => {
  const files = '{0,plural, =0{brak} one{# plik} few{# pliki} many{# plików} other{# pliku}}';
  expect([0, 1, 22, 25, 1.5, '3'].map((count) => write(files, 'pl', count))).toEqual([
    'brak',
    '1 plik',
    '22 pliki',
    '25 plików',
    '1,5 pliku',
    '3 pliki',
  ]);
  expect(write("{0,plural,offset:1 =1{{1}} other{{1} and # more, '#'1}}", 'en', 3, '#{0}')).toBe(
    '#{0} and 2 more, #1',
  );
  expect(write('{0,selectordinal,one{#st} two{#nd} other{#th}} #', 'en', 22)).toBe('22nd #');
  expect(write('{0,select,cat{Miaow} other{?}}', 'en', 'cat')).toBe('Miaow');
});

it('keeps a flood of braces as text', () => {
  for (const text of ['{'.repeat(200_000), `${'{0,plural,x{'.repeat(5000)}${'}}'.repeat(5000)}`])
    expect(write(text, 'en', 1)).toBe(text);
});

it.each([...LANGUAGES])('%s has sound texts, with the arguments of the English ones', (_, language) => {
  const argumentsOf = (text: string) => [...new Set(text.match(/\{\d/g))].sort();
  const { messages, rules } = LANGUAGES.get('en')!;
  const english: Record<string, string> = { ...messages, ...rules };
  for (const [key, text] of Object.entries({ ...language.messages, ...language.rules })) {
    checkMessage(text, (problem) => expect.fail(`${key}: ${problem}`));
    expect([key, argumentsOf(text)]).toEqual([key, argumentsOf(english[key]!)]);
  }
});

it('translates every rule of class-validator', () => {
  const ARGUMENTS: Record<string, unknown> = {
    IsInstance: Date,
    IsEnum: { A: 'a' },
    IsIn: [1],
    IsHash: 'md5',
    MinDate: new Date(),
    MaxDate: new Date(),
  };
  const decorators = Object.entries(classValidator).filter(
    ([name]) => /^[A-Z][a-z]/.test(name) && !/^(?:Valid|Meta|Allow|IsOptional)/.test(name),
  ) as [string, (argument: unknown) => PropertyDecorator][];
  const formats = new LocaleFormats('ja', 'UTC');
  const untranslated = decorators.filter(([name, decorate]) => {
    class Form {}
    decorate(ARGUMENTS[name])(Form.prototype, 'field');
    const rule = new Validator().rulesOf(Form).get('field')![0]!;
    const constraint = classValidator
      .getMetadataStorage()
      .getTargetValidatorConstraints(rule.constraintCls)[0]!.instance;
    const args = {
      value: '',
      constraints: rule.constraints,
      targetName: 'Form',
      object: {},
      property: 'field',
    };
    const violation = { path: 'field', type: rule.name!, rule, constraint, args, order: 0 };
    return !violationMessage(violation, undefined, formats).includes('「Field」');
  });
  expect([decorators.length > 100, untranslated.map(([name]) => name)]).toEqual([true, []]);
});

it('reads what month and week boxes send', () => {
  const { dates } = new LocaleFormats('en-US', 'UTC');
  const days = ['2032-11', '2032-W05', '2026-W01', '2026-W53'].map((text) =>
    dates.read(text).toISOString().slice(0, 10),
  );
  expect(days).toEqual(['2032-11-01', '2032-01-26', '2025-12-29', '2026-12-28']);
  for (const text of ['2032-13', '2027-W53', '2027-W00']) expect(() => dates.read(text)).toThrow('no such');
});
