import { ExpressionError } from '../support/errors.js';
import { isInstance } from './classes.js';
import { dialectOf, type Dialect } from './dialects.js';
import { NoSuchMethodError, asValue } from './members.js';
import {
  assignment,
  bareCall,
  bareName,
  call,
  evaluateAll,
  index,
  mapLiteral,
  operand,
  overItems,
  property,
  settle,
  type Node,
  type Registry,
} from './nodes.js';
import { OPERATORS, divideDecimals, subtract } from './operators.js';
import type { ExpressionScope } from './value-stack-view.js';
import { Tokens } from './tokens.js';

export interface Expression {
  (scope: ExpressionScope): unknown;
  /** The name of its last step, if that reads a property. */
  readonly property?: string | undefined;
}

/** Loosest first. */
const PRECEDENCE: readonly (readonly string[])[] = [
  ['||'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['==', '!='],
  ['<', '<=', '>', '>=', 'in', 'not in'],
  ['+', '-'],
  ['*', '/', '%'],
];
const WORDS = new Map(
  Object.entries({
    or: '||',
    and: '&&',
    bor: '|',
    xor: '^',
    band: '&',
    eq: '==',
    neq: '!=',
    lt: '<',
    lte: '<=',
    gt: '>',
    gte: '>=',
  }),
);
const KEYWORDS = new Map(Object.entries({ true: true, false: false, null: null }));

const root: Node = (scope) => scope.root;

class Parser {
  /** Nodes that are decimal because of how a literal was written: `7.0 / 2` is 3.5, `7 / 2` is 3. */
  readonly #decimals = new Set<Node>();
  readonly #literals = new Set<Node>();
  readonly #properties = new Map<Node, string>();
  readonly #dialect: Dialect;

  constructor(
    private readonly tokens: Tokens,
    private readonly registry: Registry,
  ) {
    this.#dialect = dialectOf(registry);
  }

  whole(): { node: Node; property: string | undefined } {
    const node = this.#sequence();
    if (this.tokens.peek().kind !== 'end') throw this.tokens.unexpected('an operator or the end');
    return { node, property: this.#properties.get(node) };
  }

  /** `#a = x, #a + 1`. Nothing but an assignment has an effect, so nothing else may stand before a comma. */
  #sequence(): Node {
    const { tokens } = this;
    if (!(tokens.is('#') && tokens.is('=', 2))) return this.#conditional();
    tokens.next();
    const name = tokens.name();
    tokens.next();
    const first = assignment(name, this.#conditional());
    if (!tokens.accept(',')) return first;
    const rest = this.#sequence();
    return (scope, self) => (first(scope, self), rest(scope, self));
  }

  #conditional(): Node {
    const test = this.#binary(0);
    if (!this.tokens.accept('?')) return test;
    const yes = this.#conditional();
    this.tokens.expect(':');
    const no = this.#conditional();
    const { isTrue } = this.#dialect;
    return (scope, self) => (isTrue(settle(test(scope, self))) ? yes : no)(scope, self);
  }

  #binary(level: number): Node {
    const operators = PRECEDENCE[level];
    if (operators === undefined) return this.#unary();
    let left = this.#binary(level + 1);
    for (
      let operator = this.#operator(operators);
      operator !== undefined;
      operator = this.#operator(operators)
    ) {
      left = this.#combine(operator, left, this.#binary(level + 1));
    }
    return left;
  }

  #operator(among: readonly string[]): string | undefined {
    const { kind, text } = this.tokens.peek();
    const operator = text === 'not' && this.tokens.is('in', 1) ? 'not in' : (WORDS.get(text) ?? text);
    if (kind === 'string' || !among.includes(operator)) return undefined;
    this.tokens.next();
    if (operator === 'not in') this.tokens.next();
    return operator;
  }

  #combine(operator: string, left: Node, right: Node): Node {
    if (operator === '&&' || operator === '||') {
      const stopAt = operator === '||';
      const { isTrue } = this.#dialect;
      return (scope, self) => {
        const value = left(scope, self);
        return isTrue(settle(value)) === stopAt ? value : right(scope, self);
      };
    }
    const decimal = this.#decimals.has(left) || this.#decimals.has(right);
    const usual = operator === '+' ? this.#dialect.plus : OPERATORS[operator]!;
    const apply = decimal && operator === '/' ? divideDecimals : usual;
    const node: Node = (scope, self) => apply(operand(left(scope, self)), operand(right(scope, self)));
    if (decimal) this.#decimals.add(node);
    return node;
  }

  #unary(): Node {
    const { tokens } = this;
    if (tokens.accept('!') || tokens.accept('not')) {
      const [test, { isTrue }] = [this.#unary(), this.#dialect];
      return (scope, self) => !isTrue(settle(test(scope, self)));
    }
    if (tokens.accept('+')) return this.#unary();
    if (tokens.accept('-')) {
      const number = this.#unary();
      const negated: Node = (scope, self) => subtract(0, operand(number(scope, self)));
      if (this.#decimals.has(number)) this.#decimals.add(negated);
      return negated;
    }
    const node = this.#postfix(this.#primary());
    if (!tokens.accept('instanceof')) return node;
    const className = this.#dottedName();
    return (scope, self) => isInstance(operand(node(scope, self)), className);
  }

  #postfix(start: Node): Node {
    const { tokens } = this;
    let node = start;
    for (;;) {
      if (tokens.accept('[')) {
        node = this.#index(node);
      } else if (!tokens.accept('.')) {
        return node;
      } else if (tokens.accept('{')) {
        const mode = ['?', '^', '$'].find((symbol) => tokens.accept(symbol));
        node = overItems(node, mode, this.#enclosed('}'), this.#dialect);
      } else if (tokens.accept('(')) {
        const [target, body] = [node, this.#enclosed(')')];
        node = (scope, self) => body(scope, operand(target(scope, self)));
      } else {
        const name = tokens.name();
        node = tokens.accept('(')
          ? call(node, name, this.#list(')'))
          : this.#named(name, property(node, name));
      }
    }
  }

  #index(target: Node): Node {
    const key = this.#enclosed(']');
    return index(target, key, this.#literals.has(key));
  }

  #named(name: string, node: Node): Node {
    this.#properties.set(node, name);
    return node;
  }

  #primary(): Node {
    const { tokens } = this;
    const { kind, text } = tokens.peek();
    if (kind === 'number') return this.#number(tokens.next().text);
    if (kind === 'string' || (kind === 'name' && KEYWORDS.has(text)))
      return this.#literal(tokens.next().kind === 'string' ? text : KEYWORDS.get(text));
    if (tokens.accept('(')) return this.#enclosed(')');
    if (tokens.accept('[')) return this.#index(root);
    if (tokens.accept('{')) return this.#listLiteral();
    if (tokens.accept('#'))
      return tokens.is('{') || tokens.is('@') ? this.#map() : this.#variable(tokens.name());
    if (tokens.accept('@')) return this.#static();
    if (tokens.peek(1).kind === 'name' && tokens.accept('new')) return this.#construction();
    if (kind !== 'name') throw tokens.unexpected('a value');
    tokens.next();
    return tokens.accept('(')
      ? bareCall(text, this.#list(')'), this.registry)
      : this.#named(text, bareName(text, this.registry));
  }

  #literal(value: unknown): Node {
    const node: Node = () => value;
    this.#literals.add(node);
    return node;
  }

  #number(text: string): Node {
    if (/^0x/i.test(text)) return this.#literal(Number.parseInt(text, 16));
    const node = this.#literal(Number.parseFloat(text));
    if (/[.defb]/i.test(text)) this.#decimals.add(node);
    return node;
  }

  #listLiteral(): Node {
    const items = this.#list('}');
    return (scope, self) => evaluateAll(items, scope, self);
  }

  /** `new String[] {a, b}` is a list. Any other class must be registered. */
  #construction(): Node {
    const name = this.#dottedName();
    if (!this.tokens.accept('[')) return this.#registered(name);
    this.tokens.expect(']');
    this.tokens.expect('{');
    return this.#listLiteral();
  }

  #variable(name: string): Node {
    if (name === 'this') return (_, self) => self;
    return name === 'root' ? root : (scope) => asValue(scope.variable(name));
  }

  /** `#{…}`, or `#@java.util.TreeMap@{…}` with a class that decides only the order. */
  #map(): Node {
    const { tokens } = this;
    const className = tokens.accept('@') ? this.#dottedName() : '';
    if (className !== '') tokens.expect('@');
    tokens.expect('{');
    const entries: Node[][] = [];
    while (!tokens.accept('}')) {
      if (entries.length > 0) tokens.expect(',');
      entries.push([this.#enclosed(':'), this.#conditional()]);
    }
    return mapLiteral(entries, className.endsWith('TreeMap'));
  }

  #static(): Node {
    const owner = this.tokens.is('@') ? '' : this.#dottedName();
    this.tokens.expect('@');
    return this.#registered(`${owner}@${this.tokens.name()}`);
  }

  #registered(name: string): Node {
    const { functions, constants, onUnregistered } = this.registry;
    const isCall = this.tokens.accept('(');
    if (!(isCall ? functions : constants).has(name)) {
      const problem = `"${name}" is not registered; add it to the option expressions.${isCall ? 'functions' : 'constants'}`;
      if (onUnregistered === undefined) throw this.tokens.error(problem);
      onUnregistered(problem);
    }
    if (!isCall) return () => asValue(constants.get(name));
    const [registered, args] = [functions.get(name)!, this.#list(')')];
    return (scope, self) => asValue(registered(...evaluateAll(args, scope, self)));
  }

  #dottedName(): string {
    let name = this.tokens.name();
    while (this.tokens.is('.') || this.tokens.is('$')) name += this.tokens.next().text + this.tokens.name();
    return name;
  }

  #enclosed(close: string): Node {
    const node = this.#sequence();
    this.tokens.expect(close);
    return node;
  }

  #list(close: string): Node[] {
    const items: Node[] = [];
    while (!this.tokens.accept(close)) {
      if (items.length > 0) this.tokens.expect(',');
      items.push(this.#conditional());
    }
    return items;
  }
}

function ignore(): void {}

/**
 * Compiles the developer's text to a closure. Never pass it anything that came from a request.
 * A promise may be the value of the whole, for the caller to await or refuse, but of no part.
 */
export function compileExpression(source: string, registry: Registry): Expression {
  const tokens = new Tokens(source);
  const { node, property: name } = new Parser(tokens, registry).whole();
  const evaluate = (scope: ExpressionScope): unknown => {
    try {
      const value = settle(node(scope, scope.root));
      if (value instanceof Promise) value.catch(ignore);
      return value;
    } catch (error) {
      if (!(error instanceof ExpressionError) || error.message.startsWith('In the')) throw error;
      const { message } = tokens.error(error.message);
      throw error instanceof NoSuchMethodError
        ? new NoSuchMethodError(message)
        : new ExpressionError(message);
    }
  };
  return Object.assign(evaluate, { property: name });
}
