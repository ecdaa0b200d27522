import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/action/limits.js';
import { Bindable, Int } from '../../src/binding/bindable.js';
import { Binder } from '../../src/binding/binder.js';
import { BindingPlans } from '../../src/binding/plans.js';
import { TargetCache } from '../../src/binding/target-cache.js';
import { ANY_ROW, findTarget, rowOf } from '../../src/binding/targets.js';
import { LocaleFormats } from '../../src/formats/locale-formats.js';
import { Parameters } from '../../src/request/parameters.js';
import { anyText, prototypeState, settings, textOf } from '../property.js';

class Node {
  @Bindable() name: string = '';
  @Bindable(() => Int) size = 0;
  @Bindable(() => Node) next: Node | undefined = undefined;
  @Bindable(() => [Node]) list: Node[] = [];
  @Bindable(() => [String]) tags: string[] = [];
  @Bindable(() => Node, { collection: 'map' }) map = new Map<string, Node>();
  @Bindable(() => Node, { collection: 'set' }) set = new Set<Node>();
  @Bindable(() => String, { collection: 'map' }) record: Record<string, string> = {};
  secret = 'untouched';
  hidden = { name: 'untouched' };
}

const plan = new BindingPlans().of(Node);
const formats = new LocaleFormats('en-US', 'UTC');
const WORDS =
  'name size next list tags map set record secret hidden 0 1 2 01 length __proto__ constructor prototype toString'.split(
    ' ',
  );
const step = fc
  .tuple(fc.constantFrom(...WORDS), fc.nat(2))
  .map(([word, style]) => [`.${word}`, `[${word}]`, `['${word}']`][style]!);
const wellFormed = fc
  .tuple(fc.constantFrom(...WORDS), fc.array(step, { maxLength: 3 }))
  .map(([first, rest]) => first + rest.join(''));
const likely = fc
  .tuple(
    fc.constantFrom(
      '',
      'next.',
      'list[0].',
      'list[1].',
      'list[01].',
      'list.1.',
      'set[0].',
      'map.a.',
      'record.',
    ),
    fc.constantFrom(...WORDS, 'tags[1]'),
  )
  .map((parts) => parts.join(''));
const requests = fc.uniqueArray(
  fc.tuple(
    fc.oneof(likely, likely, wellFormed, textOf([...WORDS, '.', '[', ']', "'"]), anyText),
    fc.constantFrom('1', '2', 'x', ''),
  ),
  { selector: ([name]) => name, maxLength: 12 },
);

function bound(pairs: [string, string][], bind: (binder: Binder, roots, parameters: Parameters) => void) {
  const root = new Node();
  const parameters = new Parameters();
  for (const [name, value] of pairs) parameters.set(name, value);
  bind(new Binder(new TargetCache(), DEFAULT_LIMITS), [{ object: root, plan }], parameters);
  return root;
}

const bindAll = (binder: Binder, roots, parameters: Parameters) => binder.bindAll(roots, parameters, formats);

function expectOnlyDeclaredChanges(node: Node) {
  expect([Object.getPrototypeOf(node), Object.keys(node)]).toEqual([Node.prototype, Object.keys(new Node())]);
  expect([node.secret, node.hidden, typeof node.name]).toEqual([
    'untouched',
    { name: 'untouched' },
    'string',
  ]);
  expect([Object.getPrototypeOf(node.record), node.record.constructor]).toEqual([Object.prototype, Object]);
  expect(Object.keys(node.list)).toHaveLength(node.list.length);
  for (const child of [node.next, ...node.list, ...node.map.values(), ...node.set])
    if (child) expectOnlyDeclaredChanges(child);
}

it('no request writes outside the declared properties, or touches a prototype', () => {
  const before = prototypeState(Node);
  fc.assert(
    fc.property(requests, (pairs) => expectOnlyDeclaredChanges(bound(pairs, bindAll))),
    settings(1000),
  );
  expect(prototypeState(Node)).toEqual(before);
});

it('leaving names unsorted never shows', () => {
  const inNameOrder = (binder: Binder, roots, parameters: Parameters) => {
    for (const name of parameters.keys().sort())
      binder.bind(roots, name, parameters.getAll(name), undefined, formats);
    binder.finish();
  };
  fc.assert(
    fc.property(requests, (pairs) => void expect(bound(pairs, bindAll)).toEqual(bound(pairs, inNameOrder))),
    settings(1000),
  );
});

describe('the cache gives what a fresh search gives', () => {
  class Other {
    @Bindable(() => Int) name = 0;
    @Bindable(() => [Node]) list: Node[] = [];
    @Bindable() '0': string = '';
    @Bindable(() => Other) next?: Other;
  }
  const plans = [plan, new BindingPlans().of(Other)];

  function summary(target, name: string) {
    if (typeof target === 'string') return target;
    const row = rowOf(target, name);
    const keys = target.hops.map(({ key }) => (key === ANY_ROW ? row : key));
    return [plans.indexOf(target.root), keys, Math.max(target.highestIndex, row), target.independent];
  }

  it('whatever was asked before, of any class and row', () => {
    const index = fc.constantFrom(
      '0',
      '1',
      '7',
      '10',
      '01',
      '00',
      '',
      '1x',
      '-1',
      '999999999',
      '1000000000',
      "'1'",
      'name',
    );
    const shape = fc.tuple(
      fc.constantFrom(
        'list',
        'tags',
        'set',
        'map',
        'next',
        'next.list',
        'next.next',
        'list.1.list',
        'name',
        '',
      ),
      fc.constantFrom('', '.name', '.size', '[]', '.list[2].name', '.tags[3]', '.map.a', '.secret', 'x'),
    );
    fc.assert(
      fc.property(
        fc.array(shape, { minLength: 1, maxLength: 3 }),
        fc.array(fc.tuple(index, fc.constantFrom(plan, plan, ...plans)), { minLength: 3 }),
        (shapes, rows) => {
          const cache = new TargetCache();
          for (const [row, root] of rows) {
            for (const name of shapes.map(([head, tail]) => `${head}[${row}]${tail}`))
              expect(summary(cache.find(root, name), name), name).toEqual(
                summary(findTarget(root, name), name),
              );
          }
        },
      ),
      settings(1000),
    );
  });

  it('with more names than it holds', () => {
    const cache = new TargetCache();
    const names = Array.from({ length: 40_000 }, (_, column) => `list[${column % 7}].tags[${column}]`);
    const wrong = [...names, ...names].filter(
      (name) =>
        String(summary(cache.find(plan, name), name)) !== String(summary(findTarget(plan, name), name)),
    );
    expect(wrong).toEqual([]);
  });
});
