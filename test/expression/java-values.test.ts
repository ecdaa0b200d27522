import { describe, expect, it } from 'vitest';
import { compileExpression } from '../../src/expression/parser.js';
import { ValueStackView } from '../../src/expression/value-stack-view.js';
import { UnawaitedError } from '../../src/support/unawaited-error.js';

class Animal {}
class Dog extends Animal {}

class Action {
  name = 'Ann';
  status = 'OPEN';
  nothing = null;
  pet = new Dog();
  list = [3, 1, 2];
  row = { title: 'plain' };
  errors = Object.assign(Object.create(null), { age: ['Too young'], name: ['Too short'] });
  failure = new TypeError('x');
  dots = '\\.';
  load() {
    return Promise.reject(new Error('The database is down'));
  }
  get later() {
    return this.load();
  }
}

function evaluate(source: string, asStruts = false) {
  const variables = new Map();
  const scope = {
    root: new ValueStackView([new Action()], 0),
    variable: (name: string) => variables.get(name),
    set: (name: string, value: unknown) => void variables.set(name, value),
  };
  return compileExpression(source, { functions: new Map(), constants: new Map(), asStruts })(scope);
}

it.each([
  ['getName()', 'Ann'],
  ['[0].getName()', 'Ann'],
  ['{row}.{getTitle()}', ['plain']],
  ['status.name()', 'OPEN'],
  ['errors.size', 2],
  ['errors.isEmpty', false],
  ['errors.keySet()', ['age', 'name']],
  ["errors.containsKey('age') && !errors.containsKey('toString')", true],
  ["errors.get('age').get(0)", 'Too young'],
  ['row.size', undefined],
  ['row.size()', 1],
  ['pet.getClass().getName()', 'Dog'],
  ['failure.class.simpleName', 'TypeError'],
  ['getClass().name', 'Action'],
  ['pet.getClass().constructor', undefined],
  ['list.iterator', [3, 1, 2]],
  ['list.iterator().hasNext()', true],
  ["'hello'.hashCode()", 99162322],
  ['pet instanceof com.zoo.Animal and not (pet instanceof Cat)', true],
  ['name instanceof java.lang.String && list instanceof java.util.Collection', true],
  ['nothing instanceof Object', false],
  ["#@java.util.LinkedHashMap@{'b': 1, 'a': 2}.keySet()", ['b', 'a']],
  ["#@java.util.TreeMap@{'b': 1, 'a': 2}.keySet()", ['a', 'b']],
  ["new java.lang.String[] {name, 'b'}", ['Ann', 'b']],
  ['new int[2]', [0, 0]],
  ['#a = list, #a != null and #a.size() > 2', true],
  ["row.(title + '!')", 'plain!'],
  ['6 & 3 | 8', 10],
  ['0x1F band 0xF', 15],
  ['1 shl 2 + 1', 8],
  ['1 << 33', 2],
  ['-8 >> 1 < 0', true],
  ['-8 ushr 28', 15],
  ['4294967296 >>> 1', 2_147_483_648],
  ["'a.b.c..'.split('\\\\.')", ['a', 'b', 'c']],
  ["'a.b'.split('.')", ['a', 'b']],
  ["'a,b,c'.split(',', 2)", ['a', 'b,c']],
  ["'a.b'.split(dots)", ['a.b']],
  ["'a1b22'.replaceAll('([a-z])\\\\d+', '<$1>')", '<a><b>'],
  ["'aa'.replaceFirst('a', '\\\\$')", '$a'],
  ["name.matches('A\\\\w') || name.matches('A\\\\w+')", true],
])('%s', (source, expected) => {
  expect(evaluate(source)).toEqual(expected);
});

it.each([
  ["name ? 'yes' : 'no'", 'yes', 'no'],
  ['!name', false, true],
  ["'TRUE' && 1", 1, 1],
  ["'a' + nothing", 'a', 'anull'],
  ["'' + list", '3, 1, 2', '[3, 1, 2]'],
  ["'' + #{'a': {1}}", '[object Map]', '{a=[1]}'],
])("%s differs in Struts' dialect", (source, plain, struts) => {
  expect([evaluate(source), evaluate(source, true)]).toEqual([plain, struts]);
});

it('refuses a list whose length could fill the memory', () => {
  expect(() => evaluate('new int[1000000000]')).toThrow('at most 100000');
});

// Vitest fails the run on a rejection that nobody handles.
describe('a promise', () => {
  it.each(['load()', 'later', 'name ? load() : 1', 'nothing || later'])(
    'may be the value of %s',
    async (source) => {
      evaluate(source);
      await expect(evaluate(source)).rejects.toThrow('The database is down');
    },
  );

  it.each([
    'load().name',
    'later[0]',
    'later.size()',
    'later == null',
    '!later',
    '-later',
    'later ? 1 : 2',
    'later && true',
    "'a' + load()",
    '{later}',
    "#{'a': later}",
    'list.{load()}',
    'list.{? load()}',
    'later.{x}',
    'list[later]',
    'name.equals(later)',
    '1 in later',
    'later instanceof Dog',
    '#a = later, 1',
    'later.(name)',
  ])('is refused within %s', (source) => {
    expect(() => evaluate(source)).toThrow(UnawaitedError);
  });
});
