import { ExpressionError } from '../support/errors.js';
import { splitAtPattern } from './built-in-methods.js';
import { dialectOf, isCollection, strutsText } from './dialects.js';
import { NoSuchMethodError, asValue } from './members.js';
import {
  bareCall,
  bareName,
  blankList,
  call,
  callOn,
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
import { OperatorParser } from './operator-parser.js';
import { textOf } from './operators.js';
import type { ExpressionScope } from './value-stack-view.js';
import { Tokens } from './tokens.js';

export interface Expression {
  (scope: ExpressionScope): unknown;
  /** The name of its last step, if that reads a property. */
  readonly property?: string | undefined;
}

const KEYWORDS = new Map(Object.entries({ true: true, false: false, null: null }));

const root: Node = (scope) => scope.root;

class Parser extends OperatorParser {
  readonly #literals = new Set<Node>();
  readonly #properties = new Map<Node, string>();

  constructor(
    tokens: Tokens,
    private readonly registry: Registry,
  ) {
    super(tokens, dialectOf(registry));
  }

  whole(): { node: Node; property: string | undefined } {
    const node = this.sequence();
    if (this.tokens.peek().kind !== 'end') throw this.tokens.unexpected('an operator or the end');
    return { node, property: this.#properties.get(node) };
  }

  protected value(): Node {
    return this.#postfix(this.#primary());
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
        node = overItems(node, mode, this.#enclosed('}'), this.dialect);
      } else if (tokens.accept('(')) {
        const [target, body] = [node, this.#enclosed(')')];
        node = (scope, self) => body(scope, operand(target(scope, self)));
      } else {
        const name = tokens.name();
        node = tokens.accept('(') ? this.#call(node, name) : this.#named(name, property(node, name));
      }
    }
  }

  #call(target: Node, name: string): Node {
    const args = this.#list(')');
    const asStruts = this.registry.asStruts === true;
    if (name === 'toString' && asStruts) return callOn(isCollection, target, name, args, strutsText);
    if (name !== 'split' || args.length === 0) return call(target, name, args);
    const isText = (value: unknown): boolean => typeof value === 'string';
    // A separator that is worked out may be request text, and is never a pattern.
    if (!this.#literals.has(args[0]!))
      return callOn(isText, target, name, args, (text, separator) => textOf(text).split(textOf(separator)));
    if (!asStruts) return call(target, name, args);
    return callOn(isText, target, name, args, (text, pattern, limit) =>
      splitAtPattern(textOf(text), textOf(pattern), Number(limit ?? 0)),
    );
  }

  #index(target: Node): Node {
    const key = this.#enclosed(']');
    return index(target, key, this.#literals.has(key));
  }

  #named(name: string, node: Node): Node {
    if (name !== 'top') this.#properties.set(node, name);
    if (this.dialect.keepsDecimals)
      this.decimals.set(node, (scope) => scope.isDouble?.(scope.root.lastOwner, name) === true);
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
    if (/[.defb]/i.test(text)) this.decimals.set(node, () => true);
    return node;
  }

  #listLiteral(): Node {
    const items = this.#list('}');
    return (scope, self) => evaluateAll(items, scope, self);
  }

  /** `new String[] {a, b}` and `new int[3]` are lists. Any other class must be registered. */
  #construction(): Node {
    const name = this.dottedName();
    if (!this.tokens.accept('[')) return this.#registered(name);
    if (!this.tokens.accept(']'))
      return blankList(this.#enclosed(']'), /^(?:int|long|short|byte)$/.test(name) ? 0 : null);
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
    const className = tokens.accept('@') ? this.dottedName() : '';
    if (className !== '') tokens.expect('@');
    tokens.expect('{');
    const entries: Node[][] = [];
    while (!tokens.accept('}')) {
      if (entries.length > 0) tokens.expect(',');
      entries.push([this.#enclosed(':'), this.conditional()]);
    }
    return mapLiteral(entries, className.endsWith('TreeMap'));
  }

  #static(): Node {
    const owner = this.tokens.is('@') ? '' : this.dottedName();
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

  #enclosed(close: string): Node {
    const node = this.sequence();
    this.tokens.expect(close);
    return node;
  }

  #list(close: string): Node[] {
    const items: Node[] = [];
    while (!this.tokens.accept(close)) {
      if (items.length > 0) this.tokens.expect(',');
      items.push(this.conditional());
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
      const found = node(scope, scope.root);
      if (typeof found !== 'object') return found;
      const value = settle(found);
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
