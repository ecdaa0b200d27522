import { suggest } from '../../support/text.js';
import { concat, literal } from '../jsp/el/values.js';
import type { Report } from '../report.js';
import type { Element } from '../xml/elements.js';
import { TilesAttribute, TilesContext } from './tiles-context.js';

const VALUE = ['id', 'value', 'expression', 'type', 'role'];
const INFORMATION = ['description', 'display-name', 'icon'];

/** For each element, its attributes and its children. */
const SCHEMA = new Map<string, [string[], string[]]>([
  ['tiles-definitions', [[], ['definition']]],
  [
    'definition',
    [
      ['id', 'name', 'extends', 'template', 'templateExpression', 'templateType', 'preparer', 'role'],
      ['put-attribute', 'put-list-attribute'],
    ],
  ],
  ['put-attribute', [['name', 'cascade', ...VALUE], ['definition']]],
  [
    'put-list-attribute',
    [
      ['id', 'name', 'cascade', 'inherit', 'role'],
      ['add-attribute', 'add-list-attribute'],
    ],
  ],
  ['add-attribute', [VALUE, ['definition']]],
  [
    'add-list-attribute',
    [
      ['id', 'role'],
      ['add-attribute', 'add-list-attribute'],
    ],
  ],
]);

/** A bundle's key may be built from a request's text. Code may not. */
const FILLED_CODE = /^(?!I18N:).*(?<!\$)\{\d\}/s;

export function checkTilesXml(element: Element, report: Report): void {
  const [attributes, children] = SCHEMA.get(element.tag)!;
  for (const [name, value = ''] of Object.entries(element.attributes)) {
    if (!attributes.includes(name) && !/^(?:xmlns|xsi)\b/.test(name))
      report.warn(
        element,
        `<${element.tag}> has no attribute ${name}, so it is ignored. ${suggest(name, attributes)}`,
      );
    else if (/expression$/i.test(name) && FILLED_CODE.test(value))
      report.warn(
        element,
        `${name} is not filled in from the definition's name, since a request's text is never evaluated. Use value.`,
      );
    else if (/expression$/i.test(name) && value.startsWith('MVEL:'))
      report.warn(
        element,
        'MVEL is not supported, so this answers 501. Write the expression with S2: or as ${}.',
      );
  }
  if (element.tag.startsWith('put-') && element.attributes.name === undefined)
    report.error(element, `<${element.tag}> needs a name.`);
  for (const child of element.children.filter(({ tag }) => !INFORMATION.includes(tag))) {
    if (children.includes(child.tag)) checkTilesXml(child, report);
    else
      report.warn(
        child,
        `<${child.tag}> is not supported in <${element.tag}>, and is ignored. ${suggest(child.tag, children)}`,
      );
  }
}

/** Reads definitions from their elements, with `{1}` standing for what a pattern matched. */
export class DefinitionReader {
  constructor(private readonly captures: readonly string[]) {}

  definition({ attributes, children }: Element): TilesContext {
    const context = new TilesContext();
    const { template, templateExpression: expression, templateType: type = 'template' } = attributes;
    if (template !== undefined || expression !== undefined)
      context.template = new TilesAttribute({ value: this.#text(template), expression, type });
    context.extends = this.#text(attributes.extends);
    context.preparer = attributes.preparer;
    context.role = attributes.role;
    for (const child of children.filter(({ tag }) => tag === 'put-attribute' || tag === 'put-list-attribute'))
      context.put(
        this.#text(child.attributes.name) ?? '',
        this.#attribute(child),
        child.attributes.cascade === 'true',
      );
    return context;
  }

  #attribute({ tag, attributes, children, text }: Element): TilesAttribute {
    const { type, role, inherit } = attributes;
    if (tag.endsWith('list-attribute')) {
      const items = children
        .filter((child) => child.tag.startsWith('add-'))
        .map((child) => this.#attribute(child));
      return new TilesAttribute({ value: items, role, inherit: inherit === 'true' });
    }
    const inner = children.find((child) => child.tag === 'definition');
    const written = attributes.value ?? (text || undefined);
    const value = inner === undefined ? written && this.#markup(written) : this.definition(inner);
    const expression =
      attributes.expression?.startsWith('I18N:') === true
        ? this.#text(attributes.expression)
        : attributes.expression;
    return new TilesAttribute({ value, expression, type, role });
  }

  /** The file's own text is markup, and what a pattern matched is data. */
  #markup(text: string): unknown {
    const parts = text.split(/(?<!\$)\{(\d)\}/);
    return concat(
      parts.map((part, index) =>
        index % 2 === 0 ? literal(part) : (this.captures[Number(part)] ?? `{${part}}`),
      ),
    );
  }

  #text(text: string | undefined): string | undefined {
    return text?.replace(/(?<!\$)\{(\d)\}/g, (whole, index: string) => this.captures[Number(index)] ?? whole);
  }
}
