import type { SyntaxNode } from '@lezer/common';
import { literalValue } from './literals.js';
import { isComment, partsOf, type SourceText } from './nodes.js';
import type { Annotation, Body, Call, Expression, Statement, WrittenType } from './syntax-tree.js';

const OTHER = { kind: 'other' } as const;
const TYPE_NODE = /^(?:void|PrimitiveType|(?:Scoped)?TypeName|(?:Generic|Array|Annotated)Type|Wildcard)$/;
export const OBJECT: WrittenType = { name: 'Object', args: [], dimensions: 0 };

const nameExpression = (path: readonly string[] | undefined): Expression =>
  path ? { kind: 'name', path } : OTHER;

/** Reads types, expressions and statements. */
export class CodeReader {
  constructor(private readonly source: SourceText) {}

  /** The types among the node's children. */
  typesIn(node: SyntaxNode | null | undefined): WrittenType[] {
    return partsOf(node)
      .filter(({ name }) => TYPE_NODE.test(name))
      .map((each) => this.#type(each));
  }

  /** The first of them, with the `[]` that follow a name, as in `String names[]`. */
  typeIn(node: SyntaxNode, declarator = node): WrittenType {
    const [type = OBJECT] = this.typesIn(node);
    return { ...type, dimensions: type.dimensions + declarator.getChildren('Dimension').length };
  }

  annotationsIn(node: SyntaxNode | null | undefined): Annotation[] {
    return partsOf(node)
      .filter(({ name }) => name.endsWith('Annotation'))
      .map((each) => this.#annotation(each));
  }

  expression(node: SyntaxNode | undefined): Expression {
    if (node === undefined) return OTHER;
    const value =
      node.firstChild && node.name !== 'TextBlock'
        ? undefined
        : literalValue(node.name, this.source.of(node));
    if (value !== undefined) return { kind: 'literal', value };
    const parts = partsOf(node);
    switch (node.name) {
      case 'ParenthesizedExpression':
      case 'CastExpression':
        return this.expression(parts.at(-1));
      case 'UnaryExpression':
      case 'BinaryExpression': {
        const operands = parts
          .filter(({ name }) => !name.endsWith('Op'))
          .map((each) => this.expression(each));
        return { kind: 'binary', operator: this.source.of(parts.at(-2)), operands };
      }
      case 'ArrayInitializer':
      case 'ElementValueArrayInitializer':
        return { kind: 'array', items: parts.map((each) => this.expression(each)) };
      case 'ArrayCreationExpression':
        return parts.at(-1)?.name === 'ArrayInitializer'
          ? this.expression(parts.at(-1))
          : { kind: 'array', items: [] };
      case 'ObjectCreationExpression':
        return node.getChild('ClassBody')
          ? OTHER
          : { kind: 'new', type: this.typeIn(node), args: this.#args(node) };
      case 'MethodInvocation':
        return this.#call(node);
      case 'Annotation':
      case 'MarkerAnnotation':
        return { kind: 'annotation', annotation: this.#annotation(node) };
      default:
        return nameExpression(this.#path(node));
    }
  }

  body(node: SyntaxNode): Body {
    const [calls, assigned, comments]: [string[], string[], string[]] = [[], [], []];
    let [exits, isBroken] = [false, false];
    let endOfCatch = 0;
    node.cursor().iterate((each) => {
      const { name } = each;
      if (name === 'MethodName') calls.push(this.source.of(each.node));
      else if (name === 'AssignmentExpression') assigned.push(this.#path(each.node.firstChild)?.at(-1) ?? '');
      else if (name === 'CatchClause') endOfCatch = Math.max(endOfCatch, each.to);
      else if (isComment(each)) comments.push(this.source.indented(each.node));
      exits ||= name === 'ReturnStatement' || (name === 'ThrowStatement' && each.from >= endOfCatch);
      isBroken ||= each.type.isError;
    });
    return { statements: isBroken ? [OTHER] : this.#statements(node), calls, assigned, exits, comments };
  }

  #statements(node: SyntaxNode): Statement[] {
    return /^(?:Block|ConstructorBody)$/.test(node.name)
      ? partsOf(node).map((each) => this.#statement(each))
      : [this.#statement(node)];
  }

  #statement(node: SyntaxNode): Statement {
    const [first, second, third, fourth] = partsOf(node);
    if (node.name === 'ReturnStatement') return { kind: 'return', value: second && this.expression(second) };
    if (node.name === 'ExplicitConstructorInvocation')
      return { kind: 'call', target: [], name: this.source.of(first), args: this.#args(node) };
    if (node.name === 'IfStatement' && third && !fourth)
      return { kind: 'if', test: this.expression(second), body: this.#statements(third) };
    if (node.name !== 'ExpressionStatement' || !first) return OTHER;
    if (first.name === 'MethodInvocation') return this.#call(first);
    const [left, operator, right] = partsOf(first);
    const target =
      first.name === 'AssignmentExpression' && this.source.of(operator) === '=' && this.#path(left);
    return target ? { kind: 'assign', target, value: this.expression(right) } : OTHER;
  }

  #call(node: SyntaxNode): Call {
    const [first] = partsOf(node);
    return {
      kind: 'call',
      target: first?.name === 'MethodName' ? [] : this.#path(first),
      name: this.source.of(node.getChild('MethodName')),
      args: this.#args(node),
    };
  }

  #args(node: SyntaxNode): Expression[] {
    return partsOf(node.getChild('ArgumentList')).map((each) => this.expression(each));
  }

  #path(node: SyntaxNode | null | undefined): string[] | undefined {
    if (!node) return undefined;
    if (/^(?:Identifier|this|super)$/.test(node.name)) return [this.source.of(node)];
    const [holder, name] = node.name === 'FieldAccess' ? partsOf(node) : [];
    const path = this.#path(holder);
    return path && [...path, this.source.of(name)];
  }

  #type(node: SyntaxNode): WrittenType {
    if (node.name === 'GenericType')
      return { ...this.typeIn(node), args: this.typesIn(node.getChild('TypeArguments')) };
    if (/^(?:ArrayType|AnnotatedType|Wildcard)$/.test(node.name)) return this.typeIn(node);
    const parts =
      node.name === 'ScopedTypeName' ? this.typesIn(node).map(({ name }) => name) : [this.source.of(node)];
    return { ...OBJECT, name: parts.join('.') };
  }

  #annotation(node: SyntaxNode): Annotation {
    const values = partsOf(node.getChild('AnnotationArgumentList')).map((each): [string, Expression] => {
      const [name, , value] = partsOf(each);
      return /^(?:ElementValuePair|AssignmentExpression)$/.test(each.name)
        ? [this.source.of(name), this.expression(value)]
        : ['value', this.expression(each)];
    });
    return {
      name: this.source.nameOf(partsOf(node)[0]).split('.').at(-1)!,
      values: new Map(values),
      text: this.source.indented(node),
      line: this.source.lineAt(node.from),
    };
  }
}
