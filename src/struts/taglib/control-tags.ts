import { hasBody, isBlank, type TagNode } from '../jsp/syntax/syntax-tree.js';
import { stringCode } from '../jsp/translation/eta-code.js';
import type { JspWriter, TagTranslator } from '../jsp/translation/tag-library.js';
import { asExpression, asText, asValue } from './attribute-code.js';
import { translateElse, translateIf } from './branches.js';
import { turnVariable } from './loop-status.js';
import { Options, STORED, kindsFor, type Kinds } from './options.js';
import { collect, listCode, paramValue, writeRest } from './params.js';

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
