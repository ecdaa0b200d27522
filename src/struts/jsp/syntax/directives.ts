import { readAttributes } from './attributes.js';
import { JspSyntaxError, SourceText } from './source-text.js';
import type { DirectiveNode } from './syntax-tree.js';

/** Reads `<%@ name … %>` or `<jsp:directive.name … />`, if one starts here. */
export function readDirective(source: SourceText): DirectiveNode | undefined {
  const start = source.at;
  const [, short, long] = source.match(/<%@\s*(\w*)|<jsp:directive\.(\w+)/y) ?? [];
  const name = short ?? long;
  if (name === undefined) return undefined;
  const attributes = [...readAttributes(source, false)].map(([key, { text }]) => [key, text] as const);
  const close = short === undefined ? /\/>|>\s*<\/jsp:directive\.\w+\s*>/y : /%>/y;
  if (source.match(close) === null) {
    const wanted = short === undefined ? '/>' : '%>';
    throw source.error(`The ${name} directive must end with ${wanted} after its attributes.`, start);
  }
  return { type: 'directive', name, attributes: new Map(attributes), ...source.place(start) };
}

/** What can be known of a file before its tag prefixes are. */
export interface Outline {
  readonly directives: readonly DirectiveNode[];
  /** The code of its scriptlets and Java expressions. */
  readonly java: string;
}

/** Stops at the first mistake, which parsing the file will report. */
export function outlineOf(text: string): Outline {
  const source = new SourceText(text);
  const opening = /<%|<jsp:directive\./g;
  const directives: DirectiveNode[] = [];
  let java = '';
  try {
    for (let found; (found = opening.exec(text)) !== null; opening.lastIndex = source.at) {
      source.at = found.index;
      const directive = readDirective(source);
      if (directive !== undefined) directives.push(directive);
      else if (source.accept('<%--')) source.until('--%>', '<%--', found.index);
      else if (source.accept('<%')) java += `${source.until('%>', '<%', found.index)}\n`;
      else source.at++;
    }
  } catch (error) {
    if (!(error instanceof JspSyntaxError)) throw error;
  }
  return { directives, java };
}

/** The first value that a `page` or `tag` directive gives the attribute. */
export function pageSetting(directives: readonly DirectiveNode[], attribute: string): string | undefined {
  return directives
    .find(({ name, attributes }) => (name === 'page' || name === 'tag') && attributes.has(attribute))
    ?.attributes.get(attribute)
    ?.trim();
}

export function charsetOf(contentType: string | undefined): string | undefined {
  return /;\s*charset\s*=\s*["']?([^\s;"']+)/i.exec(contentType ?? '')?.[1];
}
