import { isDouble } from '../../../binding/doubles.js';
import { propertyOfGetter } from '../../../expression/members.js';
import { isNothing } from '../../../support/classes.js';
import { JAVA_LANG } from './java-lang.js';
import { callMember, readMember, writeMember } from './members.js';
import { BINARY, UNARY } from './operators.js';
import { parseEl, type ElTree } from './parser.js';
import { Lambda } from './streams.js';
import { Double, concat, literal, plain, textOf, toBoolean, whole } from './values.js';

/** What an expression can see. */
export interface ElScope {
  readonly timeZone: string;
  find(name: string): unknown;
  /** Whether a key that may come from a request must not lead to the value. */
  hides(owner: unknown, key: string, value: unknown): boolean;
  /** A date's `year`, or an enum's `ordinal`. */
  memberOf(value: unknown, name: string): unknown;
  assign(name: string, value: unknown): void;
  callFunction(prefix: string, name: string, args: unknown[]): unknown;
}

/** The arguments of the lambdas that are running. */
type Arguments = ReadonlyMap<string, unknown>;

export type ElExpression = (scope: ElScope, args?: Arguments) => unknown;

type Tree<Type extends ElTree['type']> = Extract<ElTree, { type: Type }>;

function compileAll(trees: readonly ElTree[]): (scope: ElScope, args?: Arguments) => unknown[] {
  const items = trees.map(compile);
  return (scope, args) => items.map((item) => item(scope, args));
}

function staticMember({ target, key }: Tree<'member'>): unknown {
  return target.type === 'name' && key.type === 'string'
    ? JAVA_LANG.get(`${target.text}.${key.text}`)
    : undefined;
}

function compileMember(tree: Tree<'member'>): ElExpression {
  const constant = staticMember(tree);
  if (constant !== undefined && typeof constant !== 'function') return () => constant;
  const [target, key] = [compile(tree.target), compile(tree.key)];
  const isComputed = tree.key.type !== 'string' && tree.key.type !== 'number';
  return (scope, args) => {
    const owner = target(scope, args);
    if (isNothing(owner)) return undefined;
    const name = plain(key(scope, args));
    const value = readMember(owner, name) ?? scope.memberOf(plain(owner), textOf(name));
    if (Number.isInteger(value) && isDouble(owner, textOf(name))) return new Double(value as number);
    return isComputed && scope.hides(owner, textOf(name), value) ? undefined : value;
  };
}

function compileCall({ callee, args: trees }: Tree<'call'>): ElExpression {
  const values = compileAll(trees);
  if (callee.type !== 'member') {
    const lambda = compile(callee);
    return (scope, args) => Lambda.call(lambda(scope, args), ...values(scope, args));
  }
  const method = staticMember(callee);
  if (typeof method === 'function') return (scope, args) => method(...values(scope, args)) as unknown;
  const [target, key] = [compile(callee.target), compile(callee.key)];
  return (scope, args) => {
    const owner = target(scope, args);
    if (isNothing(owner)) return undefined;
    const name = textOf(key(scope, args));
    const given = values(scope, args);
    const known =
      given.length === 0 ? scope.memberOf(plain(owner), propertyOfGetter(name) ?? name) : undefined;
    return known ?? callMember(owner, name, given);
  };
}

function compileAssignment(place: ElTree, source: ElExpression): ElExpression {
  const [target, key] = place.type === 'member' ? [compile(place.target), compile(place.key)] : [];
  return (scope, args) => {
    const value = source(scope, args);
    if (target === undefined || key === undefined) scope.assign((place as { text: string }).text, value);
    else writeMember(target(scope, args), plain(key(scope, args)), value);
    return value;
  };
}

function compileBinary(tree: Tree<'binary'>): ElExpression {
  const right = compile(tree.right);
  if (tree.operator === '=') return compileAssignment(tree.left, right);
  const left = compile(tree.left);
  if (tree.operator === '&&')
    return (scope, args) => toBoolean(left(scope, args)) && toBoolean(right(scope, args));
  if (tree.operator === '||')
    return (scope, args) => toBoolean(left(scope, args)) || toBoolean(right(scope, args));
  if (tree.operator === '+=')
    return (scope, args) => concat([left(scope, args), right(scope, args)], scope.timeZone);
  const operator = BINARY[tree.operator]!;
  return (scope, args) => operator(left(scope, args), right(scope, args));
}

function compileCollection(type: string, trees: readonly ElTree[]): ElExpression {
  const values = compileAll(trees);
  return (scope, args) => {
    const items = values(scope, args).map(plain);
    if (type !== 'map') return type === 'set' ? new Set(items) : items;
    return new Map(
      items.flatMap((key, index) => (index % 2 === 0 ? [[key, items[index + 1]] as const] : [])),
    );
  };
}

function compileLambda({ parameters, body }: Tree<'lambda'>): ElExpression {
  const run = compile(body);
  return (scope, outer = new Map()) =>
    new Lambda((values) =>
      run(scope, new Map([...outer, ...parameters.map((name, at) => [name, values[at]] as const)])),
    );
}

function constantOf(value: unknown): ElExpression {
  return () => value;
}

function compile(tree: ElTree): ElExpression {
  switch (tree.type) {
    case 'constant':
      return constantOf(tree.value);
    case 'string':
      return constantOf(literal(tree.text));
    case 'number':
      return constantOf(/^\d+$/.test(tree.text) ? whole(BigInt(tree.text)) : new Double(Number(tree.text)));
    case 'name':
      return (scope, args) => (args?.has(tree.text) === true ? args.get(tree.text) : scope.find(tree.text));
    case 'unary': {
      const [operator, operand] = [UNARY[tree.operator]!, compile(tree.operand)];
      return (scope, args) => operator(operand(scope, args));
    }
    case 'binary':
      return compileBinary(tree);
    case 'choice': {
      const [test, yes, no] = [compile(tree.test), compile(tree.yes), compile(tree.no)];
      return (scope, args) => (toBoolean(test(scope, args)) ? yes : no)(scope, args);
    }
    case 'member':
      return compileMember(tree);
    case 'call':
      return compileCall(tree);
    case 'function': {
      const values = compileAll(tree.args);
      return (scope, args) => scope.callFunction(tree.prefix, tree.name, values(scope, args));
    }
    case 'lambda':
      return compileLambda(tree);
    default:
      return compileCollection(tree.type, tree.items);
  }
}

/** @throws ExpressionError */
export function compileEl(source: string): ElExpression {
  return compile(parseEl(source).tree);
}
