import { remember } from '../../support/memo.js';
import { isBlank, isTag, type JspNode, type TagNode } from '../jsp/syntax/syntax-tree.js';
import type { JspWriter } from '../jsp/translation/tag-library.js';
import { asCondition } from './attribute-code.js';
import { Options } from './options.js';

const looseFiles = new WeakMap<readonly JspNode[], boolean>();
/** The files in which an `if` has been translated. */
const begun = new WeakSet<JspWriter>();

/** For an `elseif` or `else` with markup before it: the variable that says whether a branch was taken. */
const takenFlags = new WeakMap<TagNode, string>();

function conditionOf(tag: TagNode, out: JspWriter): string | undefined {
  if (tag.name === 'else') return void Options.of(tag, out, {});
  return Options.of(tag, out, { test: asCondition }, ['test'])?.take('test') ?? 'false';
}

/** The later branches of an `if`, and whether anything is printed between them. */
function chainOf(tag: TagNode, following: readonly JspNode[]): { later: TagNode[]; isApart: boolean } {
  const later: TagNode[] = [];
  let [isApart, hasMarkup] = [false, false];
  for (const node of following) {
    if (isTag(node, tag.uri, 'if') || later.at(-1)?.name === 'else') break;
    if (isTag(node, tag.uri, 'elseif', 'else')) {
      later.push(node);
      isApart ||= hasMarkup;
    } else {
      hasMarkup ||= !isBlank(node);
    }
  }
  return { later, isApart };
}

/** Whether an `elseif` or `else`, at any depth, belongs to no `if` beside it. */
function hasLooseBranch(nodes: readonly JspNode[], uri: string): boolean {
  let isOpen = false;
  return nodes.some((node) => {
    if (node.type !== 'tag') return false;
    const name = node.uri === uri ? node.name : '';
    if (!isOpen && (name === 'elseif' || name === 'else')) return true;
    if (name === 'if' || name === 'else') isOpen = name === 'if';
    return hasLooseBranch(node.children, uri);
  });
}

const isLoose = ({ uri }: TagNode, { nodes }: JspWriter): boolean =>
  remember(looseFiles, nodes, () => hasLooseBranch(nodes, uri));

/** Struts ties a branch to whichever `if` ran last, so such a file keeps that answer as it goes. */
function translateLoose(tag: TagNode, out: JspWriter): void {
  const [taken, condition] = [out.variable('taken'), conditionOf(tag, out)];
  if (tag.name === 'if') begun.add(out);
  else if (!begun.has(out))
    out.warning(
      tag,
      `<${tag.prefix}:${tag.name}> must follow an <${tag.prefix}:if> of its own file, or it is never shown.`,
    );
  if (condition === undefined) {
    out.run(`const ${taken} = struts.taken === false; struts.taken = undefined`);
    return out.branches([tag], () => taken);
  }
  out.run(
    `const ${taken} = ${tag.name === 'if' ? '' : 'struts.taken === false && '}(struts.taken = ${condition})`,
  );
  out.branches([tag], () => taken);
  out.run(`if (${taken}) struts.taken = true`, tag.end);
}

export function translateIf(tag: TagNode, out: JspWriter): void {
  if (isLoose(tag, out)) return translateLoose(tag, out);
  const { later, isApart } = chainOf(tag, out.following);
  if (!isApart) return out.branches([tag, ...later], (branch) => conditionOf(branch, out));
  const taken = out.variable('taken');
  out.run(`${later[0]!.name === 'else' ? 'const' : 'let'} ${taken} = ${conditionOf(tag, out)!}`);
  for (const branch of later) takenFlags.set(branch, taken);
  out.branches([tag], () => taken);
}

export function translateElse(tag: TagNode, out: JspWriter): void {
  const taken = takenFlags.get(tag);
  if (taken === undefined) return translateLoose(tag, out);
  const condition = conditionOf(tag, out);
  out.branches([tag], () =>
    condition === undefined ? `!${taken}` : `!${taken} && (${taken} = ${condition})`,
  );
}
