import { LRUCache } from 'lru-cache';
import { compileExpression, type Expression } from '../../expression/parser.js';
import { callMethod, isNothing } from '../../support/classes.js';
import { adopt, andThen, type MaybePromise } from '../../support/maybe-promise.js';
import { remember } from '../../support/memo.js';
import { quote, splitList } from '../../support/text.js';
import { compileEl, type ElExpression } from '../jsp/el/compile-el.js';
import { concat, literal, plain, textOf } from '../jsp/el/values.js';
import { include } from '../jsp/runtime/dispatch.js';
import { PageElScope } from '../jsp/runtime/el-helper.js';
import { HttpRequest } from '../jsp/runtime/http-request.js';
import { Surrounding } from '../jsp/runtime/page-request.js';
import type { TemplatePart } from '../jsp/runtime/template-part.js';
import { splitEl } from '../jsp/syntax/attributes.js';
import { TilesAttribute, TilesContext } from './tiles-context.js';
import type { TilesDefinitions } from './tiles-definitions.js';

export const CONTEXT = new Surrounding<TilesContext>();
const DEEPEST = 100;
const DEPTH = new Surrounding<number>();

const elExpressions = new LRUCache<string, ElExpression>({ max: 512 });
const stackExpressions = new WeakMap<object, Map<string, Expression>>();

function compileText(source: string): ElExpression {
  const nodes = splitEl(source, { line: 1 });
  if (nodes === undefined) throw new Error(`The expression ${quote(source)} lacks a }.`);
  const parts = nodes.map((node): ElExpression =>
    node.type === 'el' ? compileEl(node.source) : () => literal((node as { text: string }).text),
  );
  return parts.length === 1
    ? parts[0]!
    : (scope) =>
        concat(
          parts.map((part) => part(scope)),
          scope.timeZone,
        );
}

/** For each request, the definitions that its pages have made. */
const madeByPages = new WeakMap<object, Map<string, TilesContext>>();

/** Turns attributes and definitions into markup, by Tiles' rules. */
export class TilesRenderer {
  /** @param isResult Its template makes the whole reply. */
  constructor(
    private readonly part: TemplatePart,
    private readonly definitions: TilesDefinitions,
    private readonly isResult = false,
  ) {}

  /** Makes a page's `<tiles:definition>` known for the rest of the request. */
  register(name: string, definition: TilesContext): void {
    remember(madeByPages, this.part.page.request, () => new Map()).set(name, definition);
  }

  findDefinition(name: string): TilesContext | undefined {
    const { page, invocation } = this.part;
    return madeByPages.get(page.request)?.get(name) ?? this.definitions.find(name, invocation.context.locale);
  }

  permits(role: string | undefined): boolean {
    return !role || splitList(role).some((each) => new HttpRequest(this.part).isUserInRole(each));
  }

  valueOf({ value, expression }: TilesAttribute): unknown {
    if (!isNothing(value) || expression === undefined) return value;
    const { invocation } = this.part;
    const [, language = 'EL', source = ''] = /^(?:([A-Z][A-Z\d]*):)?(.*)$/s.exec(expression)!;
    if (language === 'EL') return remember(elExpressions, source, compileText)(new PageElScope(this.part));
    if (language === 'I18N') return invocation.findText(source) ?? source;
    if (language !== 'S2' && language !== 'OGNL')
      throw this.part.notPorted(`Tiles expressions in ${language} are not supported.`);
    const { registry } = invocation.runtime;
    const compiled = remember(stackExpressions, registry, () => new Map());
    return remember(compiled, source, () => compileExpression(source, registry))(invocation.valueStack);
  }

  /** @param context What the tag that inserts it has put, and what cascades. */
  attribute(attribute: TilesAttribute, context: TilesContext): MaybePromise<string> {
    if (!this.permits(attribute.role)) return '';
    const value = this.valueOf(attribute);
    if (value instanceof TilesContext)
      return this.definition(this.definitions.completed(value, this.part.invocation.context.locale), context);
    if (isNothing(plain(value)))
      throw new Error('A Tiles attribute has no value. Give it one, or add ignore="true".');
    const { type } = attribute;
    const text = textOf(value);
    const isText = typeof plain(value) === 'string';
    const definition = type === 'definition' || (!type && isText) ? this.findDefinition(text) : undefined;
    if (definition !== undefined) return this.definition(definition, context);
    if (type === 'definition') throw this.definitions.missing(text);
    if (!type ? !(isText && text.startsWith('/')) : type === 'string' || type === 'object')
      return this.part.print(value);
    return this.part.page.request.with(CONTEXT, context, () =>
      include(this.part, text, [], this.isResult && this.part.page.isOutermost),
    );
  }

  definition(definition: TilesContext, context: TilesContext): MaybePromise<string> {
    const { request } = this.part.page;
    const depth = (request.get(DEPTH) ?? 0) + 1;
    if (depth > DEEPEST)
      throw new Error(`Tiles definitions are nested ${DEEPEST} deep. Does one insert itself?`);
    return request.with(DEPTH, depth, () => this.template(context.inherit(definition)));
  }

  template(context: TilesContext): MaybePromise<string> {
    const { template } = context;
    if (!this.permits(context.role)) return '';
    if (template === undefined)
      throw new Error('A Tiles definition has no template. Give it one, or one to extend.');
    return andThen(this.prepare(context.preparer, context), () => this.attribute(template, context));
  }

  /** A preparer is a class with `execute(context, attributes)`. What it sets in that map is put. */
  prepare(name: string | undefined, context: TilesContext): MaybePromise<void> {
    if (!name) return undefined;
    const { site, invocation } = this.part;
    const type = site.app.findClass(name);
    if (type === undefined)
      throw this.part.notPorted(`The preparer ${name} is not ported. Add it to the option classes.`);
    const before = new Map(
      [...context.cascaded, ...context.local].map(([key, { value }]) => [key, plain(value)]),
    );
    const values = new Map(before);
    return andThen(adopt(callMethod(new type(), 'execute', invocation.context, values)), () => {
      for (const [key, value] of values)
        if (value !== before.get(key))
          context.put(key, new TilesAttribute({ value }), context.cascaded.has(key));
    });
  }
}
