import { ExpressionError } from '../support/errors.js';
import { asValue } from './members.js';
import {
  bareCall,
  bareName,
  call,
  evaluateAll,
  index,
  overItems,
  property,
  settle,
  type Node,
  type Registry,
} from './nodes.js';
import { OPERATORS, divideDecimals, isTrue, subtract } from './operators.js';
import type { ExpressionScope } from './value-stack-view.js';
import { Tokens } from './tokens.js';

export type Expression = (scope: ExpressionScope) => unknown;

/** Loosest first. */
const PRECEDENCE: readonly (readonly string[])[] = [
  ['||'],
  ['&&'],
  ['==', '!='],
  ['<', '<=', '>', '>=', 'in', 'not in'],
  ['+', '-'],
  ['*', '/', '%'],
];
const WORDS = new Map(
  Object.entries({ or: '||', and: '&&', eq: '==', neq: '!=', lt: '<', lte: '<=', gt: '>', gte: '>=' }),
);
const KEYWORDS = new Map(Object.entries({ true: true, false: false, null: null }));

const root: Node = (scope) => scope.root;

class Parser {
  /** Nodes that are decimal because of how a literal was written: `7.0 / 2` is 3.5, `7 / 2` is 3. */
  readonly #decimals = new Set<Node>();

  constructor(
    private readonly tokens: Tokens,
    private readonly registry: Registry,
  ) {}

  whole(): Node {
    const node = this.#conditional();
    if (this.tokens.peek().kind !== 'end') throw this.tokens.unexpected('an operator or the end');
    return node;
  }

  #conditional(): Node {
    const test = this.#binary(0);
    if (!this.tokens.accept('?')) return test;
    const yes = this.#conditional();
    this.tokens.expect(':');
    const no = this.#conditional();
    return (scope, self) => (isTrue(test(scope, self)) ? yes : no)(scope, self);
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
      return (scope, self) => {
        const value = left(scope, self);
        return isTrue(value) === stopAt ? value : right(scope, self);
      };
    }
    const decimal = this.#decimals.has(left) || this.#decimals.has(right);
    const apply = decimal && operator === '/' ? divideDecimals : OPERATORS[operator]!;
    const node: Node = (scope, self) => apply(settle(left(scope, self)), settle(right(scope, self)));
    if (decimal) this.#decimals.add(node);
    return node;
  }

  #unary(): Node {
    if (this.tokens.accept('!') || this.tokens.accept('not')) {
      const operand = this.#unary();
      return (scope, self) => !isTrue(operand(scope, self));
    }
    if (this.tokens.accept('+')) return this.#unary();
    if (!this.tokens.accept('-')) return this.#postfix(this.#primary());
    const operand = this.#unary();
    const negated: Node = (scope, self) => subtract(0, operand(scope, self));
    if (this.#decimals.has(operand)) this.#decimals.add(negated);
    return negated;
  }

  #postfix(start: Node): Node {
    const { tokens } = this;
    let node = start;
    for (;;) {
      if (tokens.accept('[')) {
        node = index(node, this.#enclosed(']'));
      } else if (!tokens.accept('.')) {
        return node;
      } else if (tokens.accept('{')) {
        const mode = ['?', '^', '$'].find((symbol) => tokens.accept(symbol));
        node = overItems(node, mode, this.#enclosed('}'));
      } else {
        const name = tokens.name();
        node = tokens.accept('(') ? call(node, name, this.#list(')')) : property(node, name);
      }
    }
  }

  #primary(): Node {
    const { tokens } = this;
    const { kind, text } = tokens.peek();
    if (kind === 'number') return this.#number(tokens.next().text);
    if (kind === 'string' || (kind === 'name' && KEYWORDS.has(text))) {
      const value = tokens.next().kind === 'string' ? text : KEYWORDS.get(text);
      return () => value;
    }
    if (tokens.accept('(')) return this.#enclosed(')');
    if (tokens.accept('[')) return index(root, this.#enclosed(']'));
    if (tokens.accept('{')) {
      const items = this.#list('}');
      return (scope, self) => evaluateAll(items, scope, self);
    }
    if (tokens.accept('#')) return tokens.accept('{') ? this.#map() : this.#variable(tokens.name());
    if (tokens.accept('@')) return this.#static();
    if (tokens.peek(1).kind === 'name' && tokens.accept('new')) return this.#registered(this.#dottedName());
    if (kind !== 'name') throw tokens.unexpected('a value');
    tokens.next();
    return tokens.accept('(')
      ? bareCall(text, this.#list(')'), this.registry)
      : bareName(text, this.registry);
  }

  #number(text: string): Node {
    const value = Number.parseFloat(text);
    const node: Node = () => value;
    if (/[.def]/i.test(text)) this.#decimals.add(node);
    return node;
  }

  #variable(name: string): Node {
    if (name === 'this') return (_, self) => self;
    return name === 'root' ? root : (scope) => asValue(scope.variable(name));
  }

  #map(): Node {
    const entries: Node[][] = [];
    while (!this.tokens.accept('}')) {
      if (entries.length > 0) this.tokens.expect(',');
      entries.push([this.#enclosed(':'), this.#conditional()]);
    }
    return (scope, self) =>
      new Map(entries.map((entry) => evaluateAll(entry, scope, self) as [unknown, unknown]));
  }

  #static(): Node {
    const owner = this.tokens.is('@') ? '' : this.#dottedName();
    this.tokens.expect('@');
    return this.#registered(`${owner}@${this.tokens.name()}`);
  }

  #registered(name: string): Node {
    const { functions, constants } = this.registry;
    const isCall = this.tokens.accept('(');
    if (!(isCall ? functions : constants).has(name)) {
      const option = isCall ? 'functions' : 'constants';
      throw this.tokens.error(`"${name}" is not registered; add it to the option expressions.${option}`);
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
    const node = this.#conditional();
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

/** Compiles the developer's text to a closure. Never pass it anything that came from a request. */
export function compileExpression(source: string, registry: Registry): Expression {
  const tokens = new Tokens(source);
  const node = new Parser(tokens, registry).whole();
  return (scope) => {
    try {
      return settle(node(scope, scope.root));
    } catch (error) {
      throw error instanceof ExpressionError && !error.message.startsWith('In the')
        ? tokens.error(error.message)
        : error;
    }
  };
}
