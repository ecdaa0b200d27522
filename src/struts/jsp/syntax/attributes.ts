import type { SourceText } from './source-text.js';
import type { Attribute, JspNode, Place } from './syntax-tree.js';

const NAME = /[\p{L}_:][\p{L}\p{N}_:.-]*/uy;
const SPACE = /\s*/y;
const QUOTING = /\\[\\"'>]|&apos;|&quot;|<\\%/g;
const UNQUOTED: Readonly<Record<string, string>> = { '&apos;': "'", '&quot;': '"', '<\\%': '<%' };

/** The offset of the brace that closes an expression whose text starts at `from`, or -1. */
export function endOfEl(text: string, from: number): number {
  let depth = 0;
  let quote = '';
  for (let at = from; at < text.length; at++) {
    const char = text[at]!;
    if (quote !== '') {
      if (char === '\\') at++;
      else if (char === quote) quote = '';
    } else if (char === '"' || char === "'") quote = char;
    else if (char === '{') depth++;
    else if (char === '}' && depth-- === 0) return at;
  }
  return -1;
}

/** Text and the expressions in it. Undefined if one is not closed. */
export function splitEl(text: string, place: Place): JspNode[] | undefined {
  const nodes: JspNode[] = [];
  let plain = '';
  const flush = (): void => {
    if (plain !== '') nodes.push({ type: 'text', text: plain, ...place });
    plain = '';
  };
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '\\' && (text[at + 1] === '$' || text.startsWith('#{', at + 1))) plain += text[++at];
    else if (text.startsWith('${', at)) {
      const end = endOfEl(text, at + 2);
      if (end === -1) return undefined;
      flush();
      nodes.push({ type: 'el', source: text.slice(at + 2, end), ...place });
      at = end;
    } else plain += text[at];
  }
  flush();
  return nodes;
}

export function attributeOf(
  name: string,
  text: string,
  nodes: readonly JspNode[],
  { line }: Place,
  isElement = false,
): Attribute {
  let literal: string | undefined = '';
  for (const node of nodes)
    literal = literal !== undefined && node.type === 'text' ? literal + node.text : undefined;
  return { name, text, literal, nodes, isElement, line };
}

function unquote(text: string): string {
  return text.replace(QUOTING, (escape) => UNQUOTED[escape] ?? escape.slice(1));
}

function closingQuote(text: string, from: number, quote: string, skipsEl: boolean): number {
  for (let at = from; at < text.length; at++) {
    if (text[at] === quote) return at;
    if (text[at] === '\\') at++;
    else if (skipsEl && text.startsWith('${', at)) {
      at = endOfEl(text, at + 2);
      if (at === -1) break;
    }
  }
  return -1;
}

function readValue(source: SourceText, name: string, place: Place, hasEl: boolean): Attribute {
  const start = source.at;
  const quote = source.match(/["']/y)?.[0];
  if (quote === undefined) throw source.error(`The value of the attribute ${name} needs quotes.`);
  if (source.accept('<%=')) {
    const code = source.until('%>', '<%=', start).replaceAll(`\\${quote}`, quote);
    if (!source.accept(quote))
      throw source.error(`<%= %> must be the whole value of the attribute ${name}.`, start);
    return attributeOf(name, `<%=${code}%>`, [{ type: 'java', role: 'expression', code, ...place }], place);
  }
  // Containers differ on whether an expression may use the attribute's own quotes, so both are read.
  for (const skipsEl of [false, true]) {
    const end = closingQuote(source.text, source.at, quote, skipsEl);
    if (end === -1) break;
    const text = unquote(source.text.slice(source.at, end));
    const nodes =
      hasEl && /[$#]/.test(text) ? splitEl(text, place) : [{ type: 'text' as const, text, line: place.line }];
    if (nodes === undefined) continue;
    source.at = end + 1;
    return attributeOf(name, text, nodes, place);
  }
  throw source.error(`The value of the attribute ${name} lacks a closing ${quote} or }.`, start);
}

/** Reads up to whatever follows the last attribute. */
export function readAttributes(source: SourceText, hasEl: boolean): Map<string, Attribute> {
  const attributes = new Map<string, Attribute>();
  for (;;) {
    source.match(SPACE);
    const place = source.place();
    const name = source.match(NAME)?.[0];
    if (name === undefined) return attributes;
    if (source.match(/\s*=\s*/y) === null)
      throw source.error(`The attribute ${name} has no value. Write ${name}="…".`);
    const attribute = readValue(source, name, place, hasEl);
    const earlier = attributes.get(name);
    // Only a page directive's import may be repeated.
    if (earlier === undefined) attributes.set(name, attribute);
    else if (name === 'import')
      attributes.set(name, { ...earlier, text: `${earlier.text},${attribute.text}` });
    else if (earlier.text !== attribute.text) throw source.error(`The attribute ${name} is given twice.`);
  }
}
