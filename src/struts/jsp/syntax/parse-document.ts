import { XmlCdata, XmlElement, XmlError, XmlText, parseXml, type XmlNode } from '@rgrove/parse-xml';
import { countLineBreaks } from '../translation/lines.js';
import { attributeOf, splitEl } from './attributes.js';
import type { ParseOptions } from './parse-jsp.js';
import { JspSyntaxError, SourceText } from './source-text.js';
import type { JspNode, Place } from './syntax-tree.js';
import { JAVA_ELEMENTS, JSP_URI, withElementAttributes } from './tag-nodes.js';

/** The libraries that a JSP document declares as namespaces, by prefix. */
export function namespacesOf(text: string): [prefix: string, uri: string][] {
  return [...text.matchAll(/\sxmlns:([\w.-]+)\s*=\s*(["'])(.*?)\2/g)]
    .map(([, prefix, , uri]): [string, string] => [prefix!, uri!.replace(/^urn:jsptld:/, '')])
    .filter(([, uri]) => !uri.startsWith('http://www.w3.org/'));
}

class DocumentReader {
  constructor(
    private readonly source: SourceText,
    private readonly options: ParseOptions,
  ) {}

  nodes(node: XmlNode, keepsSpace = false): JspNode[] {
    const place = this.source.place(node.start);
    if (node instanceof XmlElement) return this.#element(node, place);
    if (!(node instanceof XmlText)) return [];
    return keepsSpace || node instanceof XmlCdata || node.text.trim() !== ''
      ? this.#text(node.text, place)
      : [];
  }

  #text(text: string, place: Place): JspNode[] {
    const nodes = this.options.elIgnored ? [{ type: 'text' as const, text, ...place }] : splitEl(text, place);
    if (nodes === undefined) throw new JspSyntaxError(place.line, '${ is never closed. Add }.');
    let { line } = place;
    return nodes.map((node) => {
      const placed = { ...node, line };
      line += countLineBreaks(node.type === 'text' ? node.text : (node as { source: string }).source);
      return placed;
    });
  }

  #element(element: XmlElement, place: Place): JspNode[] {
    const [, prefix = '', name = ''] = /^(?:([^:]*):)?(.*)$/.exec(element.name)!;
    const uri = this.options.libraries.get(prefix);
    const given = Object.entries(element.attributes).filter(
      ([key]) => !(key.startsWith('xmlns:') && this.options.libraries.has(key.slice('xmlns:'.length))),
    );
    const isJsp = uri === JSP_URI;
    const role = isJsp ? JAVA_ELEMENTS.get(name) : undefined;
    if (role !== undefined) return [{ type: 'java', role, code: element.text, ...place }];
    if (isJsp && name.startsWith('directive.'))
      return [
        { type: 'directive', name: name.slice('directive.'.length), attributes: new Map(given), ...place },
      ];
    const keepsSpace = isJsp && (name === 'text' || name === 'attribute');
    const children = element.children.flatMap((child) => this.nodes(child, keepsSpace));
    const end = this.source.place(element.end - 1);
    if (uri === undefined) return this.#markup(element.name, given, children, place, end);
    const attributes = given.map(([key, text]) => {
      const code = /^%=(.*)%$/s.exec(text)?.[1];
      const nodes: JspNode[] =
        code === undefined ? this.#text(text, place) : [{ type: 'java', role: 'expression', code, ...place }];
      return [key, attributeOf(key, text, nodes, place)] as const;
    });
    return [
      withElementAttributes({
        type: 'tag',
        prefix,
        name,
        uri,
        attributes: new Map(attributes),
        children,
        end,
        ...place,
      }),
    ];
  }

  #markup(
    name: string,
    attributes: [string, string][],
    children: JspNode[],
    place: Place,
    end: Place,
  ): JspNode[] {
    const text = (markup: string, at = place): JspNode => ({ type: 'text', text: markup, ...at });
    const escaped = (node: JspNode): JspNode =>
      node.type === 'text' ? text(node.text.replace(/["&<]/g, (char) => `&#${char.charCodeAt(0)};`)) : node;
    return [
      text(`<${name}`),
      ...attributes.flatMap(([key, value]) => [
        text(` ${key}="`),
        ...this.#text(value, place).map(escaped),
        text('"'),
      ]),
      ...(children.length === 0 ? [text('/>')] : [text('>'), ...children, text(`</${name}>`, end)]),
    ];
  }
}

/** A `.jspx` or `.tagx` file, which is XML, as the tree that the same page in JSP's own syntax would give. */
export function parseDocument(text: string, options: ParseOptions): JspNode[] {
  try {
    const { root } = parseXml(text, { includeOffsets: true, preserveCdata: true });
    return new DocumentReader(new SourceText(text), options).nodes(root!);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    throw new JspSyntaxError(error.line, error.message.split('\n')[0]!);
  }
}
