import { Logger } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { dialectOf, type Dialect } from '../expression/dialects.js';
import { NoSuchMethodError } from '../expression/members.js';
import type { Registry } from '../expression/nodes.js';
import { compileExpression, type Expression } from '../expression/parser.js';
import type { ExpressionScope } from '../expression/value-stack-view.js';
import { ExpressionError } from '../support/errors.js';
import { quote } from '../support/text.js';
import type { ViewFolder } from './view-folder.js';

const unescaped = (text: string): string => text.replaceAll('\\', '');

/** Struts' pages outlive the methods that they call, since such a call gives null there. */
function forgiving(expression: Expression): Expression {
  let isLogged = false;
  const evaluate = (scope: ExpressionScope): unknown => {
    try {
      return expression(scope);
    } catch (error) {
      if (!(error instanceof NoSuchMethodError)) throw error;
      if (!isLogged) new Logger('ActionModule').warn(`${error.message} The page takes it for null.`);
      isLogged = true;
      return undefined;
    }
  };
  return Object.assign(evaluate, { property: expression.property });
}

/**
 * The expressions that tags are given. A template is code and could hand a tag anything, so only
 * text that stands in quotes in a template is parsed. That also bounds the cache.
 */
export class TemplateExpressions {
  readonly dialect: Dialect;
  readonly #compiled = new Map<string, Expression>();
  /** Backslashes do not count in the search, so there is no end to the texts with one that it lets through. */
  readonly #withEscapes = new LRUCache<string, Expression>({ max: 1000 });

  constructor(
    private readonly folder: ViewFolder,
    private readonly registry: Registry,
  ) {
    this.dialect = dialectOf(registry);
  }

  get(source: string): Expression {
    return this.#compiled.get(source) ?? this.#withEscapes.get(source) ?? this.#compile(source);
  }

  #isWritten(source: string): boolean {
    const literals = ["'", '"', '`'].map((mark) => mark + unescaped(source) + mark);
    for (const code of this.folder.codes()) {
      const text = unescaped(code);
      if (literals.some((literal) => text.includes(literal))) return true;
    }
    return false;
  }

  #compile(source: string): Expression {
    if (!this.#isWritten(source)) {
      throw new ExpressionError(
        `A tag was given ${quote(source)} as an expression, but no template has that text in quotes. ` +
          'Write the expression out in the template, or print the value directly.',
      );
    }
    const compiled = compileExpression(source, this.registry);
    const expression =
      this.registry.asStruts === true && source.includes('(') ? forgiving(compiled) : compiled;
    (source.includes('\\') ? this.#withEscapes : this.#compiled).set(source, expression);
    return expression;
  }
}
