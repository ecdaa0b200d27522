import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { textOf as asText } from '../../src/expression/operators.js';
import { compileExpression } from '../../src/expression/parser.js';
import { ValueStackView } from '../../src/expression/value-stack-view.js';
import { fillTemplate, parseTemplate } from '../../src/expression/template.js';
import { ExpressionError } from '../../src/support/errors.js';
import { anyText, prototypeState, settings, textOf } from '../property.js';

class Action {
  n = 2;
  name = 'action';
  nothing = null;
  list = [1, 2, 3];
  map = new Map<unknown, unknown>([
    ['size', 'entry'],
    [1, 'one'],
  ]);
  day = new Date(0);
  big = 7n;
  type = Action;
  holder = { process, functions: [Object] };
  twice(value: number) {
    return value * 2;
  }
  getLazy() {
    return 'getter';
  }
}

const registry = {
  functions: new Map(
    Object.entries({ max: Math.max, 'a.Util@max': Math.max, 'a.Pair': (...items) => items }),
  ),
  constants: new Map([
    ['LIMIT', 9],
    ['a.Util@LIMIT', 9],
  ]),
};
const scopeOf = (...objects: unknown[]) => ({
  root: new ValueStackView(objects, 0),
  variable: (name: string) => (name === 'v' ? 'variable' : undefined),
});
const evaluate = (source: string, action = new Action()) =>
  compileExpression(source, registry)(scopeOf(action, { name: 'model' }));

it.each([
  ['name', 'model'],
  ['[1].name', 'action'],
  ['top.name', 'model'],
  ["#root['n']", 2],
  ['#v', 'variable'],
  ['v', 'variable'],
  ['lazy', 'getter'],
  ['[1].top.getName()', 'action'],
  ['7 / n', 3],
  ['-7 / n', -3],
  ['7.0 / n', 3.5],
  ['n * 1.0 / 4', 0.5],
  ['n / 0', undefined],
  ['big / 2 + 1', 4n],
  ["'a' + n + nothing", 'a2'],
  ['n == "2"', true],
  ["'' == 0", false],
  ['nothing == absent', true],
  ["not (n gt 1 and name eq 'x')", true],
  ["nothing || 'default'", 'default'],
  ['n not in {1, 3}', true],
  ["'in' in {'in'}", true],
  ['list.{#this * n}', [2, 4, 6]],
  ['list.{? #this > 1}.size', 2],
  ['list.{$ #this < 3}', [2]],
  ['nothing.{x}', undefined],
  ['list[-1]', undefined],
  ["list['1']", 2],
  ['map.size', 2],
  ["map['size']", 'entry'],
  ["map['1']", 'one'],
  ["#{'a': {n}}.a[0]", 2],
  ['day.time', 0],
  ["'a\\'b\\u4e2d'.length()", 4],
  ["name.replace('o', '$&')", 'm$&del'],
  ['twice(twice(n))', 8],
  ['max(n, LIMIT)', 9],
  ['@a.Util@max(1, @a.Util@LIMIT)', 9],
  ['new a.Pair(1, 2)', [1, 2]],
])('%s', (source, expected) => {
  expect(evaluate(source)).toEqual(expected);
});

it.each([
  ['n = 1', 'there is no assignment'],
  ['n +', 'expected a value but found the end'],
  ["'open", 'at column 1'],
  ['(n', 'expected ")"'],
  ['n, n', 'expected an operator or the end'],
  ['min(1)', 'no such function is registered'],
  ['@java.lang.System@exit(1)', '"java.lang.System@exit" is not registered'],
  ["new java.io.File('x')", 'is not registered'],
  ['list.push(4)', 'Array has no method push()'],
  ['map.clear()', 'Map has no method clear()'],
  ['day.setTime(1)', 'no method setTime()'],
  ["name.constructor('x')", 'no method constructor()'],
  ["top.__defineGetter__('a')", 'no method __defineGetter__()'],
])('%s is a clear error', (source, message) => {
  expect(() => evaluate(source)).toThrow(message);
});

it.each([
  'constructor',
  '__proto__',
  'top.constructor',
  "top['__pro' + 'to__']",
  'name.constructor',
  'list.constructor',
  'twice',
  'type',
  'type.prototype',
  'holder.process',
  'holder.functions[0]',
  'holder.functions.{prototype}[0]',
  'globalThis',
  'process',
])('%s leads nowhere', (source) => expect(evaluate(source)).toBeUndefined());

describe('for any source', () => {
  const PIECES =
    "n name list map day big type holder functions process top #this #root constructor __proto__ prototype 'constructor' 0 1 1.5 . . . .{ .{? { #{ } [ ] ( ) () , : ? + / == = ! twice size() get( push( clear() toString() new @".split(
      ' ',
    );

  it('evaluating gives a value or an ExpressionError, and changes nothing', () => {
    const before = prototypeState();
    fc.assert(
      fc.property(fc.oneof({ arbitrary: textOf(PIECES, 6), weight: 9 }, anyText), (source) => {
        const action = new Action();
        try {
          const value = evaluate(source, action);
          expect(typeof value).not.toBe('function');
          expect(
            [Object.prototype, Action.prototype, Array.prototype, process, globalThis].includes(
              value as never,
            ),
          ).toBe(false);
        } catch (error) {
          if (!(error instanceof ExpressionError)) throw error;
        }
        expect([action.list, action.map.size, action.n]).toEqual([[1, 2, 3], 2, 2]);
      }),
      settings(5000),
    );
    expect(prototypeState()).toEqual(before);
  });

  it('what fills a template is never scanned again', () => {
    const parts = parseTemplate("<${name}|{1}|%{name + '}'}>", { expressions: registry, captures: true });
    fc.assert(
      fc.property(textOf(['${', '%{', '{1}', 'name', '}', '$&', "'"]), (text) => {
        expect(
          fillTemplate(parts, { valueStack: scopeOf({ name: text }), captures: ['', text] }, asText),
        ).toBe(`<${text}|${text}|${text}}>`);
      }),
      settings(300),
    );
  });
});
