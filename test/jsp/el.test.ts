import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compileEl } from '../../src/struts/jsp/el/compile-el.js';
import { JSTL_FUNCTIONS } from '../../src/struts/jsp/el/jstl-functions.js';
import { parseEl } from '../../src/struts/jsp/el/parser.js';
import { markupOf, plain, textOf } from '../../src/struts/jsp/el/values.js';
import { ExpressionError } from '../../src/support/errors.js';
import { anyText, prototypeState, settings, textOf as madeOf } from '../property.js';

class Member {
  name = 'Ann';
  age = 30;
  getTitle() {
    return 'Dr';
  }
  greet(who: string) {
    return `Hello ${who}`;
  }
}

function evaluate(source: string, more: Record<string, unknown> = {}) {
  const variables = new Map<string, unknown>(
    Object.entries({
      member: new Member(),
      price: 1234.5,
      list: ['red', 'green'],
      map: new Map<unknown, unknown>([
        ['size', 'XL'],
        [1, 'one'],
      ]),
      day: new Date('2021-03-05T14:07:09Z'),
      data: '<i>',
      row: { password: 'secret' },
      ...more,
    }),
  );
  return compileEl(source)({
    timeZone: 'UTC',
    find: (name) => variables.get(name),
    hides: () => false,
    memberOf: () => undefined,
    assign: (name, value) => void variables.set(name, value),
    callFunction: (_prefix, name, args) => JSTL_FUNCTIONS.get(name)!(...args),
  });
}

describe('EL', () => {
  it.each([
    ['1 + 2 * 3', '7'],
    ['10 - 2 - 3', '5'],
    ['30 div 10', '3.0'],
    ['1 / 0', 'Infinity'],
    ['price * 2', '2469.0'],
    ['1.0 + 1', '2.0'],
    ["'5' + 1", '6'],
    ["'5.0' + 1", '6.0'],
    ['nothing + 1', '1'],
    ['nothing / nothing', '0'],
    ['-7 mod 3', '-1'],
    ['7.5 % 2', '1.5'],
    ['1e7', '1.0E7'],
    ['1 / 4000', '2.5E-4'],
    ['9007199254740992 + 1', '9007199254740993'],
    ["-'3'", '-3'],
    ["1 += 2 + 3 += 'x'", '15x'],
    ["member.age == '30'", 'true'],
    ["'' == 0", 'true'],
    ['nothing == 0', 'false'],
    ["nothing == ''", 'false'],
    ['nothing == null', 'true'],
    ["true == 'TRUE'", 'true'],
    ["'abc' == 1", 'false'],
    ['1.0 eq 1', 'true'],
    ["'10' lt '9'", 'true'],
    ["'10' lt 9", 'false'],
    ['nothing < 1', 'false'],
    ['nothing <= nothing', 'true'],
    ['day >= day', 'true'],
    ["'yes' ? 1 : 2", '2'],
    ['not empty list and empty nothing', 'true'],
    ['empty [] && empty {} && not empty 0', 'true'],
    ['false && member.missing()', 'false'],
    ['true ? false ? 1 : 2 : 3', '2'],
    ['true?member.name:fn:trim(data)', 'Ann'],
    ["true ? fn:toUpperCase('a') : 'b'", 'A'],
    ['f = x -> x; false ? price:f(2)', '2'],
    ["member['na' += 'me']", 'Ann'],
    ['member.title', 'Dr'],
    ['member.greet(member.getName())', 'Hello Ann'],
    ['nothing.deep[1].call()', ''],
    ["list['1']", 'green'],
    ['list[4 / 4]', 'green'],
    ['list[7]', ''],
    ['map.size', 'XL'],
    ['map.size()', '2'],
    ['map[1]', 'one'],
    ['list', '[red, green]'],
    ['map', '{size=XL, 1=one}'],
    ['row', '[object Object]'],
    ['day', 'Fri Mar 05 14:07:09 UTC 2021'],
    ['day.time', '1614953229000'],
    ["{'a': 1, 'b': [2, null]}", '{a=1, b=[2, null]}'],
    ['{1, 1, 2}', '[1, 2]'],
    [String.raw`'it\'s' += "\"\\"`, 'it\'s"\\'],
    ['x = 2; y = x * x; y + 1', '5'],
    ["member.age = '41'; member.age + 1", '42'],
    ['((a, b) -> a + b)(1, 2)', '3'],
    ['(a -> b -> a - b)(5)(3)', '2'],
    ['f = n -> n == 0 ? 1 : n * f(n - 1); f(5)', '120'],
    ['[3, 1, 2, 3].stream().distinct().sorted().filter(n -> n > 1).map(n -> n * 2).toList()', '[4, 6]'],
    ['[1, 2].stream().average().get()', '1.5'],
    ['[].stream().max().orElse(0)', '0'],
    ['[1, 2, 3].stream().reduce(10, (a, b) -> a + b)', '16'],
    ['[1, 2].stream().anyMatch(n -> n > 1).get()', 'true'],
    ['Math.max(1, 2) + Integer.MAX_VALUE', '2147483649'],
    ['Math.ceil(7 / 2)', '4.0'],
    ["fn:substring('hello', 1, -1)", 'ello'],
    ["fn:substring('hello', 4, 2)", ''],
    ["fn:substringAfter('a.b.c', '.')", 'b.c'],
    ["fn:substringBefore('abc', 'x')", ''],
    ["fn:replace('a.b', '.', '$&')", 'a$&b'],
    ["fn:length(fn:split('', ','))", '1'],
    ['fn:length(map) + fn:length(nothing)', '2'],
    ["fn:contains(list, 'red')", 'true'],
  ])('%s is %s', (source, expected) => {
    expect(textOf(evaluate(source))).toBe(expected);
  });

  it.each([
    ['data', '&lt;i&gt;'],
    [`true ? 'class="on"' : ''`, 'class="on"'],
    ["'<b>' += data += '</b>'", '<b>&lt;i&gt;</b>'],
    ['fn:escapeXml(data)', '&lt;i&gt;'],
    ["fn:replace('<b>', 'b', data)", '&lt;&lt;i&gt;&gt;'],
  ])("%s escapes data and keeps the page's own text", (source, expected) => {
    expect(markupOf(evaluate(source))).toBe(expected);
  });

  it.each([
    ['', 'ends too early'],
    ['a +', 'ends too early'],
    ['a b', 'has b out of place'],
    ["'a", 'not closed'],
    ['a # b', 'cannot hold "#"'],
    ['1 = 2', 'To compare, write =='],
    ['('.repeat(500), 'nested too deeply'],
    ["'x' + 1", '"x" is not a number'],
    ['1 % 0', 'divided by zero'],
    ['5 ? 1 : 2', '"5" is not true or false'],
  ])('refuses %s', (source, message) => {
    expect(() => evaluate(source)).toThrow(message);
  });

  it('reaches no constructor and no prototype', () => {
    for (const source of [
      'member.constructor',
      'member.__proto__',
      'list.constructor',
      'member.greet',
      'data.constructor',
    ])
      expect(evaluate(source)).toBeUndefined();
    for (const source of [
      'member.constructor()',
      'member.__proto__ = row',
      'member.greet = 1',
      'list.push(1)',
    ])
      expect(() => evaluate(source)).toThrow(ExpressionError);
  });
});

describe('properties of EL', () => {
  const PIECES = (
    "member list map row data . [ ] ( ) { } , ; : ? = -> += + - * / % == < && ! empty 1 2.5 'a' null " +
    "__proto__ constructor prototype '__proto__' stream() name x"
  ).split(' ');

  it('any text parses, or is refused with an ExpressionError', () => {
    const check = (source: string) => {
      try {
        expect(parseEl(source).tree).toHaveProperty('type');
      } catch (error) {
        expect(error).toBeInstanceOf(ExpressionError);
      }
    };
    fc.assert(
      fc.property(fc.oneof(anyText, madeOf(PIECES.map((piece) => `${piece} `))), check),
      settings(1500),
    );
  });

  it('no expression changes a prototype or gives a function', () => {
    const before = prototypeState(Member);
    const step = fc.constantFrom(
      '.__proto__',
      '.constructor',
      '.prototype',
      '.name',
      "['__proto__']",
      '.greet',
      '[0]',
    );
    const path = fc.tuple(
      fc.constantFrom('member', 'list', 'map', 'row', 'data'),
      fc.array(step, { maxLength: 3 }),
    );
    const check = ([start, steps]: [string, string[]], ending: string) => {
      let value;
      try {
        value = evaluate(start + steps.join('') + ending);
      } catch (error) {
        expect(error).toBeInstanceOf(ExpressionError);
      }
      expect(typeof value).not.toBe('function');
    };
    fc.assert(fc.property(path, fc.constantFrom('', ' = 1', '.x = row', '()'), check), settings(500));
    expect(prototypeState(Member)).toEqual(before);
  });

  it('sums of whole numbers are exact, with the precedence of JavaScript', () => {
    const term = fc.tuple(fc.constantFrom('+', '-', '*'), fc.bigInt(0n, 10n ** 12n));
    const check = (first: bigint, terms: [string, bigint][]) => {
      const written = (suffix: string) =>
        `${first}${suffix} ${terms.map(([sign, n]) => `${sign} ${n}${suffix}`).join(' ')}`;
      // oxlint-disable-next-line no-new-func
      expect(textOf(evaluate(written('')))).toBe(String(new Function(`return ${written('n')}`)()));
    };
    fc.assert(fc.property(fc.bigInt(0n, 100n), fc.array(term, { maxLength: 5 }), check), settings(300));
  });

  it('a quoted string gives its text', () => {
    const check = (text: string) =>
      void expect(plain(evaluate(`'${text.replace(/['\\]/g, '\\$&')}'`))).toBe(text);
    fc.assert(fc.property(fc.oneof(anyText, madeOf(["'", '"', '\\', '}', '${', 'n'])), check), settings(300));
  });
});
