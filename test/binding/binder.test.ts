import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/action/limits.js';
import { Bindable, Int } from '../../src/binding/bindable.js';
import { Binder } from '../../src/binding/binder.js';
import { BindingPlans } from '../../src/binding/plans.js';
import { Targets, findTarget } from '../../src/binding/targets.js';
import { LocaleFormats } from '../../src/i18n/locale-formats.js';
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
  bind(new Binder(new Targets(), DEFAULT_LIMITS), [{ object: root, plan }], parameters);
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

it('the cache gives the target of the name and the class, whatever was asked before', () => {
  class Other {
    @Bindable(() => Int) name = 0;
    @Bindable(() => [Node]) list: Node[] = [];
  }
  const plans = [plan, new BindingPlans().of(Other)];
  const targets = new Targets();
  const check = (root, name: string) => {
    const [cached, fresh] = [targets.find(root, name), findTarget(root, name)];
    const summary = (target) => target.hops?.map(({ key }) => key).join() ?? target;
    return summary(cached) === summary(fresh) && (typeof cached === 'string' || cached.root === root);
  };
  const asks = fc.array(fc.tuple(fc.constantFrom(...plans), likely), { maxLength: 6 });
  fc.assert(
    fc.property(asks, fc.constantFrom(...plans), (list, root) =>
      [...list, ...list, ...list.map(([, name]) => [root, name] as const)].every(([each, name]) =>
        check(each, name),
      ),
    ),
    settings(500),
  );
  const moreThanFit = Array.from({ length: 40_000 }, (_, row) => `list[${row}].name`);
  expect([...moreThanFit, ...moreThanFit].filter((name) => !check(plan, name))).toEqual([]);
});
