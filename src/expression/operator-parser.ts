import { isInstance } from './classes.js';
import { doubleText, type Dialect } from './dialects.js';
import { assignment, operand, settle, type Node } from './nodes.js';
import { OPERATORS, divideDecimals, subtract, type Operator } from './operators.js';
import type { Tokens } from './tokens.js';
import type { ExpressionScope } from './value-stack-view.js';

/** Loosest first. */
const PRECEDENCE: readonly (readonly string[])[] = [
  ['||'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['==', '!='],
  ['<', '<=', '>', '>=', 'in', 'not in'],
  ['<<', '>>', '>>>'],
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
    shl: '<<',
    shr: '>>',
    ushr: '>>>',
  }),
);
const ARITHMETIC = new Set(['+', '-', '*', '/', '%']);

/** The half of the grammar that joins values with operators. */
export abstract class OperatorParser {
  /** Whether the number that a node has just given is decimal though it is whole: `7.0 / 2` is 3.5, `7 / 2` is 3. */
  protected readonly decimals = new Map<Node, (scope: ExpressionScope) => boolean>();

  constructor(
    protected readonly tokens: Tokens,
    protected readonly dialect: Dialect,
  ) {}

  /** A literal, a name or a call, with the steps that follow it. */
  protected abstract value(): Node;

  /** `#a = x, #a + 1`. Nothing but an assignment has an effect, so nothing else may stand before a comma. */
  protected sequence(): Node {
    const { tokens } = this;
    if (!(tokens.is('#') && tokens.is('=', 2))) return this.conditional();
    tokens.next();
    const name = tokens.name();
    tokens.next();
    const first = assignment(name, this.conditional());
    if (!tokens.accept(',')) return first;
    const rest = this.sequence();
    return (scope, self) => (first(scope, self), rest(scope, self));
  }

  protected conditional(): Node {
    const test = this.#binary(0);
    if (!this.tokens.accept('?')) return test;
    const yes = this.conditional();
    this.tokens.expect(':');
    const no = this.conditional();
    const { isTrue } = this.dialect;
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
      const { isTrue } = this.dialect;
      return (scope, self) => {
        const value = left(scope, self);
        return isTrue(settle(value)) === stopAt ? value : right(scope, self);
      };
    }
    const apply = operator === '+' ? this.dialect.plus : OPERATORS[operator]!;
    if (ARITHMETIC.has(operator)) return this.#arithmetic(operator, apply, left, right);
    return (scope, self) => apply(operand(left(scope, self)), operand(right(scope, self)));
  }

  #arithmetic(operator: string, apply: Operator, left: Node, right: Node): Node {
    const [isLeftDecimal, isRightDecimal] = [this.#decimalTest(left), this.#decimalTest(right)];
    const joinsText = operator === '+' && this.dialect.keepsDecimals;
    let wasDecimal = false;
    const node: Node = (scope, self) => {
      const a = operand(left(scope, self));
      const isFirst = isLeftDecimal(a, scope);
      const b = operand(right(scope, self));
      const isSecond = isRightDecimal(b, scope);
      wasDecimal = isFirst || isSecond;
      if (joinsText && isFirst && typeof b === 'string') return doubleText(a as number) + b;
      if (joinsText && isSecond && typeof a === 'string') return a + doubleText(b as number);
      return wasDecimal && operator === '/' ? divideDecimals(a, b) : apply(a, b);
    };
    this.decimals.set(node, () => wasDecimal);
    return node;
  }

  #decimalTest(node: Node): (value: unknown, scope: ExpressionScope) => boolean {
    const [isMarked, { keepsDecimals }] = [this.decimals.get(node), this.dialect];
    return (value, scope) =>
      typeof value === 'number' &&
      ((keepsDecimals && !Number.isInteger(value)) || isMarked?.(scope) === true);
  }

  #unary(): Node {
    const { tokens } = this;
    if (tokens.accept('!') || tokens.accept('not')) {
      const [test, { isTrue }] = [this.#unary(), this.dialect];
      return (scope, self) => !isTrue(settle(test(scope, self)));
    }
    if (tokens.accept('+')) return this.#unary();
    if (tokens.accept('-')) {
      const number = this.#unary();
      const negated: Node = (scope, self) => subtract(0, operand(number(scope, self)));
      const isDecimal = this.decimals.get(number);
      if (isDecimal !== undefined) this.decimals.set(negated, isDecimal);
      return negated;
    }
    const node = this.value();
    if (!tokens.accept('instanceof')) return node;
    const className = this.dottedName();
    return (scope, self) => isInstance(operand(node(scope, self)), className);
  }

  protected dottedName(): string {
    let name = this.tokens.name();
    while (this.tokens.is('.') || this.tokens.is('$')) name += this.tokens.next().text + this.tokens.name();
    return name;
  }
}
