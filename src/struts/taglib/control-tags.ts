import { hasBody, isBlank, isTag, type JspNode, type TagNode } from '../jsp/syntax/syntax-tree.js';
import { stringCode } from '../jsp/translation/eta-code.js';
import type { JspWriter, TagTranslator } from '../jsp/translation/tag-library.js';
import { asCondition, asExpression, asText, asValue } from './attribute-code.js';
import { turnVariable } from './loop-status.js';
import { Options, STORED, kindsFor, type Kinds } from './options.js';
import { collect, listCode, paramValue, writeRest } from './params.js';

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

function translateIf(tag: TagNode, out: JspWriter): void {
  const { later, isApart } = chainOf(tag, out.following);
  if (!isApart) return out.branches([tag, ...later], (branch) => conditionOf(branch, out));
  const taken = out.variable('taken');
  out.run(`${later[0]!.name === 'else' ? 'const' : 'let'} ${taken} = ${conditionOf(tag, out)!}`);
  for (const branch of later) takenFlags.set(branch, taken);
  out.branches([tag], () => taken);
}

function translateElse(tag: TagNode, out: JspWriter): void {
  const taken = takenFlags.get(tag);
  if (taken === undefined)
    return out.problem(
      tag,
      'syntax',
      `<${tag.prefix}:${tag.name}> must follow an <${tag.prefix}:if> within the same tag.`,
    );
  const condition = conditionOf(tag, out);
  out.branches([tag], () =>
    condition === undefined ? `!${taken}` : `!${taken} && (${taken} = ${condition})`,
  );
}

function iterator(tag: TagNode, out: JspWriter): void {
  const kinds = { value: asExpression, status: asText, ...kindsFor(asValue, 'begin end step'), ...STORED };
  const options = Options.of(tag, out, kinds)!;
  if (!['value', 'begin', 'end'].some((name) => options.has(name))) options.add(['value', stringCode('top')]);
  out.block(`for (const ${turnVariable(tag, out)} of ${options.call('s.iterator', 'value')})`, tag);
}

/** Keeps what a tag makes in its variable, and has it on top of the stack for the body. */
function storeAndPush(tag: TagNode, out: JspWriter, code: string, name: string | undefined): void {
  if (tag.children.every(isBlank)) return out.run(name === undefined ? code : `s.set(${name}, ${code})`);
  const made = name === undefined ? code : out.variable('items');
  if (name !== undefined) out.run(`const ${made} = ${code}; s.set(${name}, ${made})`);
  out.run(out.callWithBody('s.push', [made], tag));
}

const listTag =
  (kinds: Kinds, required: readonly string[] = []): TagTranslator<JspWriter> =>
  (tag, out) => {
    const options = Options.of(tag, out, { ...kinds, ...STORED }, required);
    if (options === undefined) return;
    const name = options.take('var');
    storeAndPush(tag, out, `s.${tag.name}(${options.code()})`, name);
  };

function joinLists(tag: TagNode, out: JspWriter): void {
  const name = Options.of(tag, out, STORED)!.take('var');
  const lists = collect(tag, out, { variable: 'lists', isNamed: false, code: paramValue });
  const place = writeRest(tag, lists, out);
  const code = `s.${tag.name}(${lists.items ? listCode(lists.items) : `...${lists.code!}`})`;
  out.run(name === undefined ? code : `s.set(${name}, ${code})`, place);
}

function push(tag: TagNode, out: JspWriter): void {
  const value = Options.of(tag, out, { value: asValue }, ['value'])?.take('value');
  if (value !== undefined && hasBody(tag)) out.run(out.callWithBody('s.push', [value], tag));
}

export const CONTROL_TAGS: Readonly<Record<string, TagTranslator<JspWriter>>> = {
  if: translateIf,
  elseif: translateElse,
  else: translateElse,
  iterator,
  push,
  subset: listTag({ ...kindsFor(asExpression, 'source decider'), ...kindsFor(asValue, 'start count') }),
  sort: listTag(kindsFor(asExpression, 'source comparator'), ['comparator']),
  generator: listTag({ ...kindsFor(asValue, 'val count'), separator: asText, converter: asExpression }, [
    'val',
  ]),
  append: joinLists,
  merge: joinLists,
};
