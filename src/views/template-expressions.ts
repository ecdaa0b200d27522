import type { Registry } from '../expression/nodes.js';
import { compileExpression, type Expression } from '../expression/parser.js';
import { ExpressionError } from '../support/errors.js';
import { remember } from '../support/memo.js';
import { quote } from '../support/text.js';
import type { ViewFolder } from './view-folder.js';

const unescaped = (text: string): string => text.replaceAll('\\', '');

/**
 * The expressions that tags are given. A template is code and could hand a tag anything, so only
 * text that stands in quotes in a template file is parsed. That also bounds the cache.
 */
export class TemplateExpressions {
  readonly #compiled = new Map<string, Expression>();
  #sources: { files: ReadonlySet<string>; text: string } | undefined;

  constructor(
    private readonly folder: ViewFolder,
    private readonly registry: Registry,
  ) {}

  get(source: string): Expression {
    return this.#compiled.get(source) ?? this.#compile(source);
  }

  #compile(source: string): Expression {
    const { folder } = this;
    if (this.#sources?.files !== folder.files) {
      this.#sources = {
        files: folder.files,
        text: unescaped(folder.templates.map((file) => folder.read(file)).join('\n')),
      };
    }
    const { text } = this.#sources;
    const bare = unescaped(source);
    if (![`'${bare}'`, `"${bare}"`, `\`${bare}\``].some((literal) => text.includes(literal))) {
      throw new ExpressionError(
        `A tag was given ${quote(source)} as an expression, but no template has that text in quotes. ` +
          'Write the expression out in the template, or print the value directly.',
      );
    }
    const expression = compileExpression(source, this.registry);
    return source.includes('\\') ? expression : remember(this.#compiled, source, () => expression);
  }
}
