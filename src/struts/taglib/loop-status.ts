import type { JspNode, TagNode } from '../jsp/syntax/syntax-tree.js';
import type { EtaWriter } from '../jsp/translation/tag-library.js';

const STATUS_READ = /^(!?) ?#(\w+)\.(?:(index|count)|odd|even|first|last)$/;
const NAMING_ATTRIBUTES = ['var', 'id', 'name', 'status'];

/** The JavaScript variable of each loop that has one. */
const variables = new WeakMap<TagNode, string>();

function mayRebind(nodes: readonly JspNode[], name: string): boolean {
  return nodes.some(
    (node) =>
      node.type === 'tag' &&
      (NAMING_ATTRIBUTES.some((attribute) => node.attributes.get(attribute)?.literal === name) ||
        mayRebind(node.children, name)),
  );
}

/** The name for an iterator's turn. Its body reads the status there, unless it gives that name to something else. */
export function turnVariable(iterator: TagNode, out: EtaWriter): string {
  const status = iterator.attributes.get('status')?.literal;
  if (status === undefined || !/^\w+$/.test(status) || mayRebind(iterator.children, status)) return '_';
  const variable = out.variable(status);
  variables.set(iterator, variable);
  return variable;
}

/** JavaScript for an expression such as `#row.odd` or `#row.index`, within the loop whose status that is. */
export function statusCode(source: string, out: EtaWriter, kind?: 'flag' | 'number'): string | undefined {
  const [, not, name, number] = STATUS_READ.exec(source) ?? [];
  if (name === undefined || kind === (number === undefined ? 'number' : 'flag')) return undefined;
  const loop = out.ancestors.find((tag) => tag.attributes.get('status')?.literal === name);
  const variable = loop && variables.get(loop);
  const isNumberNegated = number !== undefined && not !== '';
  return variable === undefined || isNumberNegated
    ? undefined
    : not + variable + source.slice(source.indexOf('.'));
}
