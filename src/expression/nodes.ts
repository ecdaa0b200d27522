import { isNothing } from '../support/classes.js';
import { ExpressionError } from '../support/errors.js';
import { ABSENT, asValue, findProperty, invoke, ownMethod, readIndex, readProperty } from './members.js';
import { isTrue, itemsOf } from './operators.js';
import { ValueStackView, type ExpressionScope } from './value-stack-view.js';

/** A compiled piece of an expression. `self` is the stack, or the item inside a projection or selection. */
export type Node = (scope: ExpressionScope, self: unknown) => unknown;

/** The functions and constants that the user registered. */
export interface Registry {
  readonly functions: ReadonlyMap<string, (...args: unknown[]) => unknown>;
  readonly constants: ReadonlyMap<string, unknown>;
}

/** A part of the stack that is used as a value stands for its top object. */
export function settle(value: unknown): unknown {
  return value instanceof ValueStackView ? value.top : value;
}

export function evaluateAll(nodes: readonly Node[], scope: ExpressionScope, self: unknown): unknown[] {
  return nodes.map((node) => settle(node(scope, self)));
}

function fromStack(view: ValueStackView, name: string): unknown {
  const value = view.find(name);
  return value === ABSENT ? undefined : value;
}

export function bareName(name: string, registry: Registry): Node {
  return (scope, self) => {
    let value = self instanceof ValueStackView ? ABSENT : findProperty(self, name);
    if (value === ABSENT) value = scope.root.find(name);
    return value === ABSENT ? asValue(scope.variable(name) ?? registry.constants.get(name)) : value;
  };
}

export function bareCall(name: string, args: readonly Node[], registry: Registry): Node {
  const registered = registry.functions.get(name);
  return (scope, self) => {
    const values = evaluateAll(args, scope, self);
    const item = self instanceof ValueStackView ? undefined : self;
    const owner = ownMethod(item, name) ? item : scope.root.ownerOfMethod(name);
    if (owner !== undefined) return invoke(owner, name, values);
    if (registered !== undefined) return asValue(registered(...values));
    if (!isNothing(item)) return invoke(item, name, values);
    throw new ExpressionError(
      `nothing on the value stack has a method ${name}(), and no such function is registered; ` +
        'add it to the option expressions.functions',
    );
  };
}

export function property(target: Node, name: string): Node {
  return (scope, self) => {
    const value = target(scope, self);
    return value instanceof ValueStackView ? fromStack(value, name) : readProperty(value, name);
  };
}

export function index(target: Node, key: Node): Node {
  return (scope, self) => {
    const value = target(scope, self);
    const at = settle(key(scope, self));
    if (!(value instanceof ValueStackView)) return readIndex(value, at);
    return Number.isInteger(at) && (at as number) >= 0
      ? value.below(at as number)
      : fromStack(value, String(at));
  };
}

export function call(target: Node, name: string, args: readonly Node[]): Node {
  return (scope, self) => {
    const value = target(scope, self);
    const owner = value instanceof ValueStackView ? (value.ownerOfMethod(name) ?? value.top) : value;
    return invoke(owner, name, evaluateAll(args, scope, self));
  };
}

/** `.{x}` maps the items; `.{?x}` keeps the matches, `.{^x}` the first and `.{$x}` the last. */
export function overItems(target: Node, mode: string | undefined, body: Node): Node {
  return (scope, self) => {
    const source = settle(target(scope, self));
    if (isNothing(source)) return undefined;
    const items = itemsOf(source).map(asValue);
    if (mode === undefined) return items.map((item) => body(scope, item));
    const matches = items.filter((item) => isTrue(body(scope, item)));
    if (mode === '?') return matches;
    return mode === '^' ? matches.slice(0, 1) : matches.slice(-1);
  };
}
