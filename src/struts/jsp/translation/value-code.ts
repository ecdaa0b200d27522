import { escapeHtml } from '../../../action/html.js';
import type { Scriptlets } from '../scriptlets/scriptlets.js';
import type { Attribute, JspNode } from '../syntax/syntax-tree.js';
import { trimNodes } from '../syntax/tag-nodes.js';
import { elCode, type ElForm } from './el-code.js';
import { backtickText, stringCode } from './eta-code.js';
import type { JspWriter } from './tag-library.js';

/** The text of nodes that are nothing else, if it fits on a line. */
function plainLine(nodes: readonly JspNode[]): string | undefined {
  const [first] = nodes;
  if (first === undefined) return '';
  return nodes.length === 1 && first.type === 'text' && !first.text.includes('\n') ? first.text : undefined;
}

function markupCode(text: string): string {
  return escapeHtml(text) === text ? stringCode(text) : `el.join\`${backtickText(text)}\``;
}

/** Code for the values of attributes and bodies. */
export class ValueCode {
  constructor(
    private readonly out: JspWriter,
    private readonly scriptlets: Scriptlets,
  ) {}

  of(attribute: Attribute, form: ElForm): string {
    const { literal, nodes, isElement } = attribute;
    if (literal !== undefined) {
      if (form === 'el.test') return String(literal.toLowerCase() === 'true');
      return form === 'el' ? markupCode(literal) : stringCode(literal);
    }
    const only = nodes.length === 1 && !isElement ? nodes[0] : undefined;
    if (only?.type === 'el') return elCode(only, form, this.out);
    if (form === 'el.test') return `el.isTrue(${this.of(attribute, 'el.value')})`;
    if (only?.type === 'java') {
      const { code, type } = this.scriptlets.value(only);
      return form === 'el.text' && type !== 'text' ? `String(${code})` : code;
    }
    if (isElement) return form === 'el' ? this.keptBody(nodes) : this.data(nodes);
    return this.#joined(nodes, form === 'el');
  }

  captured(nodes: readonly JspNode[], trims: boolean): string {
    const text = plainLine(trims ? trimNodes(nodes) : nodes);
    if (text !== undefined) return stringCode(text);
    const body = this.out.callback(nodes);
    if (!body.startsWith('async')) return `capture(${body})${trims ? '.trim()' : ''}`;
    const code = this.out.awaited(`captureAsync(${body})`);
    return trims ? `(${code}).trim()` : code;
  }

  data(nodes: readonly JspNode[]): string {
    const trimmed = trimNodes(nodes);
    const [first] = trimmed;
    if (trimmed.length === 1 && first?.type === 'el') return elCode(first, 'el.text', this.out);
    const text = plainLine(trimmed);
    if (text !== undefined) return stringCode(text);
    const code = this.keptBody(nodes);
    return code.startsWith('await') ? `(${code}).text` : `${code}.text`;
  }

  keptBody(nodes: readonly JspNode[]): string {
    const text = plainLine(trimNodes(nodes));
    if (text !== undefined) return markupCode(text);
    const body = this.out.callback(nodes);
    return body.startsWith('async') ? this.out.awaited(`jsp.markup(${body})`) : `jsp.markup(${body})`;
  }

  #joined(nodes: readonly JspNode[], keepsMarkup: boolean): string {
    const form = keepsMarkup ? 'el' : 'el.text';
    const codes = nodes.map((node) => (node.type === 'el' ? elCode(node, form, this.out) : undefined));
    const textAt = (index: number): string => (nodes[index] as { text: string }).text;
    // Eta's parser loses its way at a brace or a backtick inside `${}`.
    if (codes.some((code) => code !== undefined && /[{}]|\\`/.test(code))) {
      const parts = codes.map(
        (code, index) => code ?? (keepsMarkup ? markupCode : stringCode)(textAt(index)),
      );
      return keepsMarkup ? `el.concat(${parts.join(', ')})` : parts.join(' + ');
    }
    const parts = codes.map((code, index) =>
      code === undefined ? backtickText(textAt(index)) : `\${${code}}`,
    );
    return `${keepsMarkup ? 'el.join' : ''}\`${parts.join('')}\``;
  }
}
