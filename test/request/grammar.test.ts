import fc from 'fast-check';
import { expect, it } from 'vitest';
import { EncodedForm } from '../../src/request/form-encoding.js';
import { keyPath, parsePath } from '../../src/request/path.js';
import { anyText, settings, textOf } from '../property.js';

it.each(['', '.a', 'a.', 'a..b', 'a[', 'a]', 'a[b', 'a[b]c', 'a[[b]]', 'a[].b', "a['b]", '[0]'])(
  '%j is no path',
  (name) => {
    expect(parsePath(name)).toBeUndefined();
  },
);

it('every spelling of a path gives its steps', () => {
  const word = fc.stringMatching(/^[\w中 -]{1,6}$/);
  const spellings = [
    (step) => `.${step}`,
    (step) => `[${step}]`,
    (step) => `['${step}']`,
    (step) => `["${step}"]`,
  ];
  fc.assert(
    fc.property(
      word,
      fc.array(fc.tuple(word, fc.constantFrom(...spellings))),
      fc.constantFrom('', '[]'),
      (first, rest, end) => {
        expect(parsePath(first + rest.map(([step, spell]) => spell(step)).join('') + end)).toEqual([
          first,
          ...rest.map(([step]) => step),
        ]);
      },
    ),
    settings(500),
  );
});

it('a quoted key holds any text', () => {
  fc.assert(
    fc.property(fc.oneof(anyText, textOf(["'", '"', '[', ']', '.', '\\', 'a'], 5)), (key) => {
      expect(parsePath(`${keyPath('map', key)}.name`)).toEqual(['map', key, 'name']);
    }),
    settings(2000),
  );
});

const formText = textOf(['a', '=', '&', '+', '%', '%2', '%26', '%3D', '%2b', '%C3%A9', '%zz', 'x%25'], 16);
const longRun = fc
  .tuple(
    fc.constantFrom('a', '&', 'a=1&', '%41', '%C3%A9'),
    fc.oneof(fc.nat(5000), fc.integer({ min: 2030, max: 2050 })),
  )
  .map(([piece, times]) => piece.repeat(times));

it.each([
  ['a form', formText, 2000],
  [
    'a long form',
    fc.array(fc.oneof(formText, longRun), { maxLength: 6 }).map((parts) => parts.join('')),
    200,
  ],
])('%s is decoded as URLSearchParams decodes it', (_, texts, runs) => {
  fc.assert(
    fc.property(texts, (text) => {
      const pairs: string[][] = [];
      new EncodedForm(Buffer.from(text), 'utf-8').forEach((...pair) => pairs.push(pair));
      expect(pairs).toEqual([...new URLSearchParams(text)].filter(([name]) => name !== ''));
    }),
    settings(runs),
  );
});
