import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/action/limits.js';
import { allRules } from '../../src/action/strict.js';
import { Bindable, Int } from '../../src/binding/bindable.js';
import { Binder } from '../../src/binding/binder.js';
import { BindingPlans } from '../../src/binding/plans.js';
import { TargetCache } from '../../src/binding/target-cache.js';
import { LocaleFormats } from '../../src/formats/locale-formats.js';
import { readParameters } from '../../src/request/read-parameters.js';
import { anyText, settings } from '../property.js';

const plans = new BindingPlans();
const formats = new LocaleFormats('en-US', 'UTC');

async function bind(object: object, body: object, { json = false, strict = false, devMode = false } = {}) {
  const request = { url: '/', headers: json ? { 'content-type': 'application/json' } : {} };
  const parameters = readParameters(request as never, body, DEFAULT_LIMITS);
  const binder = new Binder(new TargetCache(), DEFAULT_LIMITS, allRules(strict), {
    devMode,
    logger: { warn() {} },
  });
  await binder.bindAll([{ object, plan: plans.of(object.constructor as never) }], parameters, formats);
  return { object, failed: [...(binder.failures?.keys() ?? [])].sort() };
}

class Row {
  id: number | undefined = undefined;
  @Bindable() text: string = 'loaded';
  @Bindable(() => Int) size?: number = 1;
}
class Table {
  @Bindable(() => [Row], { key: 'id' }) rows = [1, 2, 3].map((id) => Object.assign(new Row(), { id }));
  @Bindable(() => [Row]) plain: Row[] = [];
  @Bindable(() => Row) one?: Row;
  @Bindable(() => [String]) tags: string[] = [];
}

it('a keyed list is its posted rows in the order of their indexes, however they are spelt and sent', async () => {
  const spellings = [(index, name) => `rows[${index}].${name}`, (index, name) => `rows.0${index}['${name}']`];
  const row = fc.record({
    index: fc.nat(1e12),
    key: fc.constantFrom('', '1', '2', '3', '4'),
    style: fc.nat(1),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(row, { selector: ({ index }) => index, minLength: 1, maxLength: 5 }),
      async (rows) => {
        const body = rows.flatMap(({ index, key, style }) => [
          [spellings[style]!(index, 'text'), `at ${index}`],
          [spellings[0]!(index, 'id'), key],
        ]);
        const sorted = rows.toSorted((a, b) => a.index - b.index);
        const finds = sorted.map(
          ({ key }, place) => /[123]/.test(key) && sorted.findIndex((other) => other.key === key) === place,
        );
        expect(await bind(new Table(), Object.fromEntries(body))).toMatchObject({
          object: {
            rows: sorted.map(({ index, key }, place) => ({
              id: finds[place] ? Number(key) : undefined,
              text: `at ${index}`,
            })),
          },
          failed: sorted.flatMap(({ key }, place) =>
            key === '' || finds[place] ? [] : [`rows[${place}].id`],
          ),
        });
      },
    ),
    settings(300),
  );
});

it('JSON of any shape never throws, sets a key, or leaves a value of another type', async () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(null, true, 1, 9, 1.5, '', 'a', '\ud83d'),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom('id', 'text', 'size', '0', 'a.b', ''), tie('value'), { maxKeys: 3 }),
    ),
  }));
  await fc.assert(
    fc.asyncProperty(fc.dictionary(fc.constantFrom('rows', 'plain', 'one', 'tags'), value), async (body) => {
      const table = (await bind(new Table(), body, { json: true })).object as Table;
      for (const row of [...table.rows, ...table.plain, table.one].filter(Boolean) as Row[]) {
        expect([undefined, 1, 2, 3]).toContain(row.id);
        expect(row.text === undefined || row.text.isWellFormed()).toBe(true);
        expect(row.size === undefined || Number.isInteger(row.size)).toBe(true);
      }
      expect([
        table.rows.includes(null!),
        table.tags.every((tag) => tag === null || typeof tag === 'string'),
      ]).toEqual([false, true]);
    }),
    settings(500),
  );
});

it('the short way for ordinary values, which development does not take, never shows', async () => {
  const names = fc.constantFrom(
    'one.text',
    'one.size',
    'plain[0].text',
    'plain[2].size',
    'rows[0].id',
    'rows[0].text',
  );
  const texts = fc.oneof(fc.constantFrom('', ' ', '2', ' 2', '2\0', 'a\r\nb', 'a\0', '😀'), anyText);
  await fc.assert(
    fc.asyncProperty(fc.dictionary(names, texts), fc.boolean(), async (body, strict) => {
      expect(await bind(new Table(), body, { strict })).toEqual(
        await bind(new Table(), body, { strict, devMode: true }),
      );
    }),
    settings(300),
  );
});
