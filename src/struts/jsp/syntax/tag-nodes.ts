import { countLineBreaks } from '../translation/lines.js';
import { attributeOf } from './attributes.js';
import { JspSyntaxError } from './source-text.js';
import { isBlank, isTag, type JavaNode, type JspNode, type TagNode } from './syntax-tree.js';

export const JSP_URI = 'http://java.sun.com/JSP/Page';

/** The XML spellings of `<% %>`, `<%= %>` and `<%! %>`. */
export const JAVA_ELEMENTS: ReadonlyMap<string, JavaNode['role']> = new Map([
  ['scriptlet', 'scriptlet'],
  ['expression', 'expression'],
  ['declaration', 'declaration'],
]);

/** The nodes without the white space at their two ends. */
export function trimNodes(nodes: readonly JspNode[]): JspNode[] {
  return nodes.flatMap((node, index): JspNode[] => {
    if (node.type !== 'text') return [node];
    const start = index === 0 ? /^[ \t\n]*/.exec(node.text)![0] : '';
    let end = node.text.length;
    if (index === nodes.length - 1) while (end > 0 && ' \t\n'.includes(node.text[end - 1]!)) end--;
    const text = node.text.slice(start.length, end);
    return text === '' ? [] : [{ ...node, text, line: node.line + countLineBreaks(start) }];
  });
}

/** Moves each `<jsp:attribute>` among the attributes, and puts the content of `<jsp:body>` in their place. */
export function withElementAttributes(tag: TagNode): TagNode {
  const parts = tag.children.filter((node) => isTag(node, JSP_URI, 'attribute', 'body'));
  if (parts.length === 0) return tag;
  const stray = tag.children.find((node) => !isBlank(node) && !parts.includes(node as TagNode));
  if (stray !== undefined) {
    throw new JspSyntaxError(
      stray.line,
      `<${tag.prefix}:${tag.name}> has a <jsp:${parts[0]!.name}>, so its body belongs in <jsp:body>.`,
    );
  }
  const attributes = new Map(tag.attributes);
  for (const part of parts.filter(({ name }) => name === 'attribute')) {
    const name = part.attributes.get('name')?.literal;
    if (name === undefined || attributes.has(name))
      throw new JspSyntaxError(part.line, '<jsp:attribute> needs a name, as text, that is not given twice.');
    const nodes = part.attributes.get('trim')?.literal === 'false' ? part.children : trimNodes(part.children);
    const attribute = attributeOf(name, '', nodes, part, true);
    attributes.set(name, { ...attribute, text: attribute.literal ?? '' });
  }
  return { ...tag, attributes, children: parts.find(({ name }) => name === 'body')?.children ?? [] };
}
