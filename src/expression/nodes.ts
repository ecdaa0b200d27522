import { Scope } from '../action/scope.js';
import { isNothing, isObject } from '../support/classes.js';
import { ExpressionError } from '../support/errors.js';
import { classNamed } from './classes.js';
import type { Dialect } from './dialects.js';
import {
  ABSENT,
  NoSuchMethodError,
  asValue,
  findProperty,
  finderFor,
  impliedProperty,
  invoke,
  ownMethod,
  propertyOfGetter,
  readIndex,
  readProperty,
} from './members.js';
import { compare, itemsOf, present, textOf } from './operators.js';
import { ValueStackView, type ExpressionScope } from './value-stack-view.js';

/** A compiled piece of an expression. `self` is the stack, or the item inside a projection or selection. */
export type Node = (scope: ExpressionScope, self: unknown) => unknown;

/** The functions and constants that the user registered. */
export interface Registry {
  readonly functions: ReadonlyMap<string, (...args: unknown[]) => unknown>;
  readonly constants: ReadonlyMap<string, unknown>;
  /** Expressions are read in Struts' dialect. */
  readonly asStruts?: boolean;
  /** For a caller that only checks an expression: a name that is not registered is told, and is no error. */
  readonly onUnregistered?: (problem: string) => void;
}

/** A part of the stack that is used as a value stands for its top object. */
export function settle(value: unknown): unknown {
  return value instanceof ValueStackView ? value.top : value;
}

/** A value that the expression goes on to use. */
export function operand(value: unknown): unknown {
  return typeof value === 'object' ? present(settle(value)) : value;
}

export function evaluateAll(nodes: readonly Node[], scope: ExpressionScope, self: unknown): unknown[] {
  return nodes.map((node) => operand(node(scope, self)));
}

function fromStack(view: ValueStackView, name: string): unknown {
  const value = view.find(name);
  return value === ABSENT ? undefined : value;
}

export function bareName(name: string, registry: Registry): Node {
  const find = finderFor(name);
  const isTop = name === 'top';
  return (scope, self) => {
    const { root } = scope;
    let value = self === root || self instanceof ValueStackView ? ABSENT : find(self);
    if (value === ABSENT) value = isTop ? root.top : root.search(find, name);
    if (value !== ABSENT) return value;
    root.lastOwner = undefined;
    return asValue(scope.variable(name) ?? registry.constants.get(name));
  };
}

/** `members(3)`, where the list's items are known by a property. */
function itemByKey(scope: ExpressionScope, owner: unknown, list: string, args: unknown[]): unknown {
  const key = args.length === 1 && isObject(owner) ? scope.keyProperty?.(owner, list) : undefined;
  if (key === undefined) return ABSENT;
  return itemsOf(readProperty(owner, list)).find(
    (item) => textOf(readProperty(item, key)) === textOf(args[0]),
  );
}

/** What a call on the stack gives when no object has the method: a plain property, or an item of a list. */
function inPlaceOfMethod(
  scope: ExpressionScope,
  view: ValueStackView,
  name: string,
  args: unknown[],
): unknown {
  if (args.length > 0)
    return view.find(name) === ABSENT ? ABSENT : itemByKey(scope, view.lastOwner, name, args);
  const getterOf = propertyOfGetter(name);
  if (getterOf === undefined) return ABSENT;
  const value = view.find(getterOf);
  if (value !== ABSENT) return value;
  if (getterOf === 'class') return classNamed(view.top);
  return getterOf === 'locale' ? scope.variable(getterOf) : ABSENT;
}

export function bareCall(name: string, args: readonly Node[], registry: Registry): Node {
  const registered = registry.functions.get(name);
  const getterOf = args.length === 0 ? propertyOfGetter(name) : undefined;
  return (scope, self) => {
    const values = evaluateAll(args, scope, self);
    const item = self instanceof ValueStackView ? undefined : self;
    const owner = ownMethod(item, name) ? item : scope.root.ownerOfMethod(name);
    if (owner !== undefined) return invoke(owner, name, values);
    if (registered !== undefined) return asValue(registered(...values));
    let value = getterOf === undefined ? ABSENT : findProperty(item, getterOf);
    if (value === ABSENT) value = inPlaceOfMethod(scope, scope.root, name, values);
    if (value !== ABSENT) return value;
    // In a loop over texts or lists, `length()` and `size()` are the item's.
    const top = item ?? scope.root.top;
    const member = values.length === 0 ? scope.memberOf?.(top, getterOf ?? name) : undefined;
    if (member !== undefined) return member;
    try {
      if (!isNothing(top)) return invoke(top, name, values);
    } catch (error) {
      if (!(error instanceof NoSuchMethodError) || !isNothing(item)) throw error;
    }
    throw new NoSuchMethodError(
      `nothing on the value stack has a method ${name}(), and no such function is registered; ` +
        'add it to the option expressions.functions',
    );
  };
}

export function property(target: Node, name: string): Node {
  const find = finderFor(name);
  return (scope, self) => {
    const owner = target(scope, self);
    const isStack = owner instanceof ValueStackView;
    const value = isStack ? owner.find(name) : find(owner);
    scope.root.lastOwner = isStack ? owner.lastOwner : owner;
    if (value !== ABSENT) return value;
    return impliedProperty(settle(owner), name) ?? scope.memberOf?.(settle(owner), name);
  };
}

/** @param isLiteral The key stands in the expression. Any other may be request text. */
export function index(target: Node, key: Node, isLiteral: boolean): Node {
  return (scope, self) => {
    const owner = present(target(scope, self));
    const at = operand(key(scope, self));
    const isStack = owner instanceof ValueStackView;
    if (isStack && Number.isInteger(at) && (at as number) >= 0) return owner.below(at as number);
    const value = isStack ? fromStack(owner, String(at)) : readIndex(owner, at);
    const isHidden =
      !isLiteral && scope.hides?.(isStack ? owner.lastOwner : owner, textOf(at), value) === true;
    return isHidden ? undefined : value;
  };
}

export function call(target: Node, name: string, args: readonly Node[]): Node {
  const member = args.length === 0 ? (propertyOfGetter(name) ?? name) : undefined;
  return (scope, self) => {
    const value = present(target(scope, self));
    const values = evaluateAll(args, scope, self);
    const known =
      member === undefined || member === 'name' ? undefined : scope.memberOf?.(settle(value), member);
    if (known !== undefined) return known;
    if (value instanceof ValueStackView) {
      const owner = value.ownerOfMethod(name);
      const found = owner === undefined ? inPlaceOfMethod(scope, value, name, values) : ABSENT;
      return found === ABSENT ? invoke(owner ?? value.top, name, values) : found;
    }
    const isList =
      isObject(value) && !(value instanceof Scope) && name in value && typeof value[name] === 'object';
    const item = isList ? itemByKey(scope, value, name, values) : ABSENT;
    return item === ABSENT ? invoke(value, name, values) : item;
  };
}

/** A call that `method` answers for the values that fit, and that is an ordinary one for any other. */
export function callOn(
  fits: (value: unknown) => boolean,
  target: Node,
  name: string,
  args: readonly Node[],
  method: (value: unknown, ...args: unknown[]) => unknown,
): Node {
  return (scope, self) => {
    const value = target(scope, self);
    return fits(value)
      ? method(value, ...evaluateAll(args, scope, self))
      : call(() => value, name, args)(scope, self);
  };
}

/** `.{x}` maps the items; `.{?x}` keeps the matches, `.{^x}` the first and `.{$x}` the last. */
export function overItems(target: Node, mode: string | undefined, body: Node, { isTrue }: Dialect): Node {
  return (scope, self) => {
    const source = operand(target(scope, self));
    if (isNothing(source)) return undefined;
    const items = itemsOf(source).map(asValue);
    if (mode === undefined) return items.map((item) => operand(body(scope, item)));
    const matches = items.filter((item) => isTrue(body(scope, item)));
    if (mode === '?') return matches;
    return mode === '^' ? matches.slice(0, 1) : matches.slice(-1);
  };
}

export function mapLiteral(entries: readonly (readonly Node[])[], isSorted: boolean): Node {
  return (scope, self) => {
    const pairs = entries.map((entry) => evaluateAll(entry, scope, self) as [unknown, unknown]);
    return new Map(isSorted ? pairs.sort(([a], [b]) => compare(a, b)) : pairs);
  };
}

/** The most turns that a page may count through, since the number may come from a request. */
export const MOST_COUNTED = 100_000;

export function blankList(size: Node, item: unknown): Node {
  return (scope, self) => {
    const length = Number(operand(size(scope, self)) ?? 0);
    if (length > MOST_COUNTED) throw new ExpressionError(`a new list has at most ${MOST_COUNTED} items`);
    return Array.from({ length }, () => item);
  };
}

export function assignment(name: string, source: Node): Node {
  return (scope, self) => {
    if (scope.set === undefined) throw new ExpressionError(`#${name} cannot be set here`);
    const value = operand(source(scope, self));
    scope.set(name, value);
    return value;
  };
}
