import { endOfEl, readAttributes } from './attributes.js';
import { readDirective } from './directives.js';
import { SourceText } from './source-text.js';
import type { JavaNode, JspNode, Place, TagNode } from './syntax-tree.js';
import { JAVA_ELEMENTS, JSP_URI, withElementAttributes } from './tag-nodes.js';

export interface ParseOptions {
  /** The address of each tag library, by its prefix. */
  readonly libraries: ReadonlyMap<string, string>;
  readonly elIgnored: boolean;
  /** The prefixes of JSTL 1.0, whose tags read `${}` themselves where the container ignores it. */
  readonly ownEl?: ReadonlySet<string>;
}

const TAG = /<(\/?)([\p{L}_][\p{L}\p{N}_.-]*):([\p{L}\p{N}_.:-]+)/uy;
/** Where something other than plain text may start. */
const SPECIAL = /<(?:\\?%|\/?[\p{L}_][\p{L}\p{N}_.-]*:)|\$\{|\\[$#]/gu;
const JAVA_ROLES: Readonly<Record<string, JavaNode['role']>> = { '=': 'expression', '!': 'declaration' };
const DEEPEST = 200;

interface OpenTag {
  readonly name: string;
  readonly start: number;
  readonly depth: number;
}

class JspParser {
  readonly #source: SourceText;

  constructor(
    text: string,
    private readonly options: ParseOptions,
  ) {
    this.#source = new SourceText(text);
  }

  /** The nodes up to the end tag of `open`, and where that stands. */
  body(open?: OpenTag): [JspNode[], Place] {
    const source = this.#source;
    const nodes: JspNode[] = [];
    for (;;) {
      const place = source.place();
      const text = this.#text();
      if (text !== '') nodes.push({ type: 'text', text, ...place });
      const start = source.at;
      if (source.isDone) {
        if (open === undefined) return [nodes, source.place()];
        throw source.error(`<${open.name}> is never closed. Add </${open.name}>.`, open.start);
      }
      if (!source.text.startsWith('</', start)) {
        nodes.push(readDirective(source) ?? this.#scripting() ?? this.#tag((open?.depth ?? 0) + 1));
        continue;
      }
      const name = source.match(TAG)![0].slice(2);
      if (source.match(/\s*>/y) === null) throw source.error(`</${name} lacks its >.`, start);
      if (name === open?.name) return [nodes, source.place(start)];
      if (open === undefined) throw source.error(`</${name}> closes nothing.`, start);
      const { line } = source.place(open.start);
      throw source.error(`</${name}> comes while <${open.name}> of line ${line} is still open.`, start);
    }
  }

  #text(): string {
    const source = this.#source;
    const hasEl = !this.options.elIgnored;
    let text = '';
    for (;;) {
      SPECIAL.lastIndex = source.at;
      const { 0: found = '', index = source.text.length } = SPECIAL.exec(source.text) ?? {};
      text += source.text.slice(source.at, index);
      source.at = index;
      if (found === '' || found === '<%' || (found === '${' && hasEl) || this.#isAtTag()) return text;
      text += found === '<\\%' || (hasEl && found.startsWith('\\')) ? found.replace('\\', '') : found;
      source.at += found.length;
    }
  }

  #isAtTag(): boolean {
    TAG.lastIndex = this.#source.at;
    const prefix = TAG.exec(this.#source.text)?.[2];
    return prefix !== undefined && (prefix === 'jsp' || this.options.libraries.has(prefix));
  }

  #scripting(): JspNode | undefined {
    const source = this.#source;
    const start = source.at;
    const place = source.place();
    if (source.accept('<%--'))
      return { type: 'comment', text: source.until('--%>', '<%--', start), ...place };
    if (source.accept('${')) {
      const end = endOfEl(source.text, source.at);
      if (end === -1)
        throw source.error('${ is never closed. Add }, close its string, or write \\${ for text.', start);
      source.at = end + 1;
      return { type: 'el', source: source.text.slice(start + 2, end), ...place };
    }
    const [opening, sign = ''] = source.match(/<%([=!]?)/y) ?? [];
    if (opening === undefined) return undefined;
    const code = source.until('%>', opening, start).replaceAll('%\\>', '%>');
    return { type: 'java', role: JAVA_ROLES[sign] ?? 'scriptlet', code, ...place };
  }

  #tag(depth: number): JspNode {
    const source = this.#source;
    const { libraries, elIgnored, ownEl } = this.options;
    const start = source.at;
    const place = source.place();
    const [, , prefix = '', name = ''] = source.match(TAG)!;
    const fullName = `${prefix}:${name}`;
    if (depth > DEEPEST) throw source.error(`Tags are nested more than ${DEEPEST} deep.`, start);
    const attributes = readAttributes(source, !elIgnored || ownEl?.has(prefix) === true);
    const uri = prefix === 'jsp' ? JSP_URI : libraries.get(prefix)!;
    const tag: TagNode = {
      type: 'tag',
      prefix,
      name,
      uri,
      attributes,
      children: [],
      end: source.place(),
      ...place,
    };
    if (source.accept('/>')) return tag;
    if (!source.accept('>')) {
      const found = source.isDone ? 'the file ends' : `there is "${source.text[source.at]}"`;
      throw source.error(`<${fullName}> needs an attribute, > or /> where ${found}.`);
    }
    const role = prefix === 'jsp' ? JAVA_ELEMENTS.get(name) : undefined;
    if (role !== undefined) {
      const code = source.until(`</${fullName}>`, `<${fullName}>`, start);
      return { type: 'java', role, code: code.replace(/<!\[CDATA\[(.*?)\]\]>/gs, '$1'), ...place };
    }
    const [children, end] = this.body({ name: fullName, start, depth });
    return withElementAttributes({ ...tag, children, end });
  }
}

/**
 * @param text With `\n` for each line break.
 * @throws JspSyntaxError
 */
export function parseJsp(text: string, options: ParseOptions): JspNode[] {
  return new JspParser(text, options).body()[0];
}
