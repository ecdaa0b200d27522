import { suggest } from '../../../support/text.js';
import { Scriptlets } from '../scriptlets/scriptlets.js';
import type { Attribute, DirectiveNode, JavaNode, JspNode, Place, TagNode } from '../syntax/syntax-tree.js';
import { elCode } from './el-code.js';
import { commentCode } from './eta-code.js';
import { EtaText } from './eta-text.js';
import { Findings, isBlocking, refusalCode } from './findings.js';
import { countLineBreaks, textMark } from './lines.js';
import type { PageSettings } from './page-settings.js';
import type { JspWriter, PageProblem, ProblemKind } from './tag-library.js';
import { ValueCode } from './value-code.js';
import { Variables } from './variables.js';

export interface NodeTranslators {
  tag(tag: TagNode, out: JspWriter): void;
  directive(directive: DirectiveNode, out: JspWriter): void;
}

/** The node that is being translated. */
interface Position {
  readonly node: JspNode;
  readonly siblings: readonly JspNode[];
  readonly index: number;
  /** Its own blocking problems, without those of its body. */
  readonly refusals: PageProblem[];
  isBlock: boolean;
}

const TOP: Place = { line: 1 };

function startTag({ prefix, name, attributes }: TagNode): string {
  const written = [...attributes.values()].map((each) => ` ${each.name}="${each.text}"`);
  return `<${prefix}:${name}${written.join('')}>`.replace(/\s+/g, ' ');
}

/** Walks a page's nodes, and writes their Eta. */
export class PageWriter implements JspWriter {
  readonly findings = new Findings();
  readonly #variables = new Variables();
  readonly #scriptlets: Scriptlets;
  readonly #values: ValueCode;
  readonly #positions: Position[] = [];
  readonly #translated = new Set<JspNode>();
  #text: EtaText;
  #awaits = 0;

  constructor(
    readonly page: PageSettings,
    readonly nodes: readonly JspNode[],
    private readonly translators: NodeTranslators,
  ) {
    this.#text = new EtaText(page.trimsWhitespace);
    this.#scriptlets = new Scriptlets(page, this.#variables, this.findings);
    this.#values = new ValueCode(this, this.#scriptlets);
  }

  /** The template, with marks for its lines. */
  finish(): string {
    const { avoidable } = this.findings;
    if (avoidable !== undefined) this.#text.insert(0, TOP, refusalCode(avoidable));
    return this.#text.toString();
  }

  get ancestors(): TagNode[] {
    return this.#positions
      .slice(0, -1)
      .flatMap(({ node }) => (node.type === 'tag' ? [node] : []))
      .reverse();
  }

  get following(): readonly JspNode[] {
    const { siblings, index } = this.#positions.at(-1)!;
    return siblings.slice(index + 1);
  }

  get #place(): Place {
    return this.#positions.at(-1)?.node ?? TOP;
  }

  print(code: string, place = this.#place): void {
    this.#text.tag(place, '<%=', code);
  }

  printRaw(code: string, place = this.#place): void {
    this.#text.tag(place, '<%~', code);
  }

  run(code: string, place = this.#place): void {
    this.#text.tag(place, '<%', code);
  }

  write(nodes: readonly JspNode[]): void {
    const isNested = this.#positions.length > 0;
    if (isNested) this.findings.depth++;
    nodes.forEach((node, index) => {
      if (!this.#translated.has(node))
        this.#translate({ node, siblings: nodes, index, refusals: [], isBlock: false });
    });
    if (isNested) this.findings.depth--;
  }

  block(head: string, tag: TagNode): void {
    this.#positions.at(-1)!.isBlock = true;
    this.run(`${head} {`);
    this.#variables.inBlock(() => this.write(tag.children));
    this.run('}', tag.end);
  }

  branches(tags: readonly TagNode[], test: (tag: TagNode) => string | undefined): void {
    const { siblings } = this.#positions.at(-1)!;
    tags.forEach((tag, index) => {
      const condition = test(tag);
      const head = [index > 0 && '} else', condition !== undefined && `if (${condition})`, '{'];
      this.run(head.filter(Boolean).join(' '), tag);
      const next = tags[index + 1];
      // JavaScript lets nothing stand before an `else`, so the blanks go into the branch above.
      const between =
        next === undefined ? [] : siblings.slice(siblings.indexOf(tag) + 1, siblings.indexOf(next));
      this.#variables.inBlock(() => this.write([...tag.children, ...between]));
      for (const node of [tag, ...between]) this.#translated.add(node);
    });
    this.run('}', tags.at(-1)!.end);
  }

  value(attribute: Attribute): string {
    return this.#values.of(attribute, 'el.value');
  }

  text(attribute: Attribute): string {
    return this.#values.of(attribute, 'el.text');
  }

  kept(attribute: Attribute): string {
    return this.#values.of(attribute, 'el');
  }

  condition(attribute: Attribute): string {
    return this.#values.of(attribute, 'el.test');
  }

  captured(
    nodes: readonly JspNode[],
    options?: { readonly trim?: boolean; readonly asData?: boolean },
  ): string {
    return options?.asData === true
      ? this.#values.data(nodes)
      : this.#values.captured(nodes, options?.trim === true);
  }

  keptBody(nodes: readonly JspNode[]): string {
    return this.#values.keptBody(nodes);
  }

  callback(nodes: readonly JspNode[]): string {
    const [outer, awaits] = [this.#text, this.#awaits];
    const body = (this.#text = new EtaText(this.page.trimsWhitespace, true));
    this.#variables.inBlock(() => this.write(nodes));
    this.#text = outer;
    const tag = this.#positions.at(-1)?.node;
    const end = tag?.type === 'tag' && nodes === tag.children ? textMark(tag.end) : '';
    return `${this.#awaits > awaits ? 'async ' : ''}() => {${body.toString()}${end}<% }`;
  }

  callWithBody(callee: string, args: readonly string[], tag: TagNode, nodes = tag.children): string {
    const body = this.callback(nodes);
    const code = `${callee}(${[...args, body].join(', ')})`;
    return body.startsWith('async') ? this.awaited(code) : code;
  }

  awaited(code: string): string {
    this.#awaits++;
    return `await ${code}`;
  }

  variable(wanted: string): string {
    return this.#variables.reserve(wanted);
  }

  mayEnd(): void {
    this.findings.mayEnd();
  }

  problem(place: Place, kind: ProblemKind, message: string): void {
    const problem = this.findings.report(place, kind, message);
    if (isBlocking(problem)) this.#positions.at(-1)?.refusals.push(problem);
  }

  warning({ line }: Place, message: string): void {
    this.findings.problems.push({ line, kind: 'syntax', message, isTolerated: true });
  }

  expect(tag: TagNode, required: readonly string[], optional: readonly string[] = []): boolean {
    const name = `<${tag.prefix}:${tag.name}>`;
    const known = [...required, ...optional];
    for (const attribute of tag.attributes.values()) {
      if (known.includes(attribute.name)) continue;
      this.problem(
        attribute,
        'syntax',
        `${name} has no attribute ${attribute.name}. ${suggest(attribute.name, known)}`,
      );
    }
    const missing = required.filter((wanted) => !tag.attributes.has(wanted));
    for (const wanted of missing) this.problem(tag, 'syntax', `${name} needs the attribute ${wanted}.`);
    return missing.length === 0;
  }

  sends({ line }: Place, name: string, target?: string): void {
    this.findings.parameters.push({ line, name, target });
  }

  #translate(position: Position): void {
    const { node, refusals } = position;
    const [length, variables] = [this.#text.length, this.#variables.count];
    this.#positions.push(position);
    if (node.type === 'text') this.#text.text(node);
    else if (node.type === 'comment') this.run(commentCode(node.text));
    else if (node.type === 'el') this.print(elCode(node, 'el', this));
    else if (node.type === 'java') this.#java(node);
    else if (node.type === 'directive') this.translators.directive(node, this);
    else this.translators.tag(node, this);
    if (refusals.length > 0) {
      const code = refusals.map(refusalCode).join('; ');
      // A tag that could not be translated is kept for whoever ports it.
      const isLost = node.type === 'tag' && this.#text.length === length;
      this.#text.insert(length, node, isLost ? `${code} ${commentCode(startTag(node))}` : code);
      if (isLost) this.write(node.children);
    }
    if (position.isBlock) this.#variables.release(variables);
    this.#positions.pop();
  }

  #java(node: JavaNode): void {
    if (node.role === 'expression') return this.print(this.#scriptlets.printed(this.#scriptlets.value(node)));
    const code = this.#scriptlets.statements(node);
    if (code !== '') this.run(countLineBreaks(node.code) === 0 ? code.replace(/;$/, '') : code);
  }
}
