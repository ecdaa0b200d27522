import { isBlank, isTag, type JspNode, type Place, type TagNode } from '../jsp/syntax/syntax-tree.js';
import { isIdentifier, objectCode, placed, stringCode, type Property } from '../jsp/translation/eta-code.js';
import type { JspWriter } from '../jsp/translation/tag-library.js';
import { asCondition, asText, asValue, fixedText } from './attribute-code.js';

/** How a tag takes what its nested tags give it. */
export interface Taker {
  /** The nested tags' name. @default 'param' */
  readonly child?: string;
  /** A name for the variable that collects them, if they stand under a condition or in a loop. */
  readonly variable: string;
  /** They make a record by their names, and no list. */
  readonly isNamed: boolean;
  /** The code of one. Undefined leaves it out. */
  code(child: TagNode, out: JspWriter): string | undefined;
  /** The statement that takes a named one, in place of an assignment to the variable. */
  store?(name: string, code: string): string;
}

export interface Collected {
  /** Code for the record or the list. Undefined when there are none. */
  readonly code: string | undefined;
  /** Each by itself, unless they are collected at run time. */
  readonly items: readonly Property[] | undefined;
  /** The rest of the body, which the caller must write before the code runs. */
  readonly rest: readonly JspNode[];
}

/** A `param` within these belongs to the tag round them. */
const TRANSPARENT = new Set([
  'if',
  'elseif',
  'else',
  'iterator',
  'push',
  'i18n',
  'subset',
  'sort',
  'generator',
]);

const collectors = new WeakMap<TagNode, { readonly taker: Taker; readonly variable: string }>();

function descendants(nodes: readonly JspNode[], uri: string, name: string): TagNode[] {
  return nodes.flatMap((node) => {
    if (node.type !== 'tag') return [];
    if (node.uri === uri && node.name === name) return [node];
    return node.uri !== uri || TRANSPARENT.has(node.name) ? descendants(node.children, uri, name) : [];
  });
}

/** @param isMarkup The body is printed, and not sent or stored. */
export function paramValue(param: TagNode, out: JspWriter, isMarkup = false): string {
  const { attributes, children } = param;
  const [value, suppress] = [attributes.get('value'), attributes.get('suppressEmptyParameters')];
  const body = (): string => (isMarkup ? out.keptBody(children) : out.captured(children, { asData: true }));
  const code = value === undefined ? body() : asValue(value, out);
  const suppresses = suppress === undefined ? 'false' : asCondition(suppress, out);
  if (suppresses === 'false') return code;
  return `struts.unlessEmpty(${code}${suppresses === 'true' ? '' : `, ${suppresses}`})`;
}

function isSound(child: TagNode, { isNamed }: Taker, out: JspWriter): boolean {
  const optional = [
    'name',
    'value',
    'suppressEmptyParameters',
    'id',
    'performClearTagStateForTagPoolingServers',
  ];
  return child.name !== 'param' || out.expect(child, isNamed ? ['name'] : [], optional);
}

/** Leaves the nested tags in the body, where each gives its value to the variable when it is reached. */
export function collectInPlace(tag: TagNode, taker: Taker, variable: string): void {
  for (const each of descendants(tag.children, tag.uri, taker.child ?? 'param'))
    collectors.set(each, { taker, variable });
}

/** Takes the nested tags out of a tag's body. */
export function collect(tag: TagNode, out: JspWriter, taker: Taker): Collected {
  const { child = 'param', isNamed } = taker;
  const all = descendants(tag.children, tag.uri, child);
  const isComputed = (each: TagNode): boolean =>
    isNamed && each.attributes.has('name') && fixedText(each.attributes.get('name')) === undefined;
  if (all.some((each) => !tag.children.includes(each) || isComputed(each))) {
    const variable = out.variable(taker.variable);
    out.run(`const ${variable} = ${isNamed ? '{}' : '[]'}`);
    collectInPlace(tag, taker, variable);
    return { code: variable, items: undefined, rest: tag.children };
  }
  const byName = new Map<string | number, Property>();
  for (const [index, each] of all.entries()) {
    const code = isSound(each, taker, out) ? taker.code(each, out) : undefined;
    const name = fixedText(each.attributes.get('name')) ?? '';
    if (code !== undefined) byName.set(isNamed ? name : index, [name, code, each]);
  }
  const items = [...byName.values()];
  const code = isNamed ? objectCode(items) : `[${listCode(items)}]`;
  const rest = all.length === 0 ? tag.children : tag.children.filter((node) => !isTag(node, tag.uri, child));
  return { code: items.length === 0 ? undefined : code, items, rest };
}

export function listCode(items: readonly Property[]): string {
  return items.map(([, code, place]) => placed(place, code)).join(', ');
}

/**
 * Struts prints the rest of the body before the tag. White space alone would only get into addresses.
 * Gives the place for the tag's own code, if that must come after what was written.
 */
export function writeRest(
  tag: TagNode,
  { rest }: Pick<Collected, 'rest'>,
  out: JspWriter,
): Place | undefined {
  const nodes = rest.every(isBlank) ? rest.filter(({ type }) => type === 'comment') : rest;
  out.write(nodes);
  return nodes.length === 0 ? undefined : tag.end;
}

/** For a tag that needs its parameters before its body runs. */
export function refuseCollected(tag: TagNode, out: JspWriter): void {
  const problem = `A parameter of <${tag.prefix}:${tag.name}> must stand directly within it, and have a plain name.`;
  out.problem(tag, 'unsupported', problem);
}

/** A `param` or an `optgroup` that is collected at run time. */
export function translateCollected(tag: TagNode, out: JspWriter): void {
  const collector = collectors.get(tag);
  if (collector === undefined) {
    const problem = `<${tag.prefix}:${tag.name}> must stand within the tag that it belongs to, in the same file.`;
    return out.problem(tag, 'unsupported', problem);
  }
  const { taker, variable } = collector;
  const code = isSound(tag, taker, out) ? taker.code(tag, out) : undefined;
  if (code === undefined) return;
  if (!taker.isNamed) return out.run(`${variable}.push(${code})`);
  const attribute = tag.attributes.get('name')!;
  const name = fixedText(attribute);
  const key = name === undefined ? asText(attribute, out) : stringCode(name);
  if (taker.store !== undefined) return out.run(taker.store(key, code));
  out.run(`${variable}${name !== undefined && isIdentifier(name) ? `.${name}` : `[${key}]`} = ${code}`);
}

/** For the tags whose parameters go to an address or an action. */
export function sentParams(target: string | undefined): Taker {
  return {
    variable: 'params',
    isNamed: true,
    code(param, out) {
      noteSent(param, 'name', target, out);
      return paramValue(param, out);
    },
  };
}

/** Tells the translator of a parameter that a field or a link sends. */
export function noteSent(tag: TagNode, attribute: string, target: string | undefined, out: JspWriter): void {
  const name = tag.attributes
    .get(attribute)
    ?.literal?.replace(/([[(]'?)%\{[^}]*\}/g, (_, opening: string) => `${opening}0`);
  // `%{'rows[' + #row.index + '].name'}` is the other way to spell an index.
  const plain = name?.replace(
    /^%\{'([^']*\[)'\s*\+[^']*\+\s*'(\][^']*)'\}$/,
    (_, a: string, b: string) => `${a}0${b}`,
  );
  if (plain && !plain.includes('%{')) out.sends(tag, plain, target);
}
