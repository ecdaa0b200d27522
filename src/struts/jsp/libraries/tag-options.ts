import { isBlank, isTag, type TagNode } from '../syntax/syntax-tree.js';
import { objectCode, stringCode, type Property } from '../translation/eta-code.js';
import type { JspWriter } from '../translation/tag-library.js';

const SCOPES = ['page', 'request', 'session', 'application'];

/** Code for an attribute that a helper takes as EL gives it. Its own text needs no marking as markup. */
export function valueOf(tag: TagNode, name: string, out: JspWriter): string {
  const attribute = tag.attributes.get(name)!;
  const { literal, nodes } = attribute;
  if (literal === undefined) return nodes.length === 1 ? out.kept(attribute) : out.text(attribute);
  return /^(?:true|false|0|[1-9]\d{0,8})$/.test(literal) ? literal : stringCode(literal);
}

/** Code for an attribute that is a string. */
export function textOf(tag: TagNode, name: string, out: JspWriter): string {
  return out.text(tag.attributes.get(name)!);
}

/** The tag's attributes as properties, but for those that the caller passes in another way. */
export function propertiesOf(tag: TagNode, out: JspWriter, ...except: string[]): Property[] {
  const scope = tag.attributes.get('scope');
  if (scope?.literal !== undefined && !SCOPES.includes(scope.literal.toLowerCase()))
    out.problem(scope, 'syntax', `There is no scope "${scope.literal}". Write one of ${SCOPES.join(', ')}.`);
  return [...tag.attributes.values()]
    .filter(({ name }) => !except.includes(name))
    .map((attribute) => [attribute.name, valueOf(tag, attribute.name, out), attribute]);
}

/** Code for a call whose last argument, the options, is left out when there are none. */
export function callCode(callee: string, args: readonly string[], options: readonly Property[] = []): string {
  return `${callee}(${[...args, ...(options.length === 0 ? [] : [objectCode(options)])].join(', ')})`;
}

/** A tag with `var` prints nothing. */
export function printOrStore(tag: TagNode, code: string, out: JspWriter): void {
  if (tag.attributes.has('var')) out.run(code);
  else out.print(code);
}

/** Code for the attribute `value`, or else for the body. */
export function valueOrBody(tag: TagNode, out: JspWriter): string {
  const value = tag.attributes.get('value');
  return value === undefined ? out.keptBody(tag.children) : out.kept(value);
}

/** The `param` tags of a body that has nothing else, so that they can become one option. */
export function onlyParams(tag: TagNode): TagNode[] | undefined {
  const params = tag.children.filter((node) => isTag(node, tag.uri, 'param'));
  const rest = tag.children.filter((node) => !isTag(node, tag.uri, 'param'));
  return rest.every((node) => node.type === 'text' && isBlank(node)) ? params : undefined;
}

/** Code for the parameters of an address: an object, or pairs where an object would lose or reorder some. */
export function paramsCode(params: readonly TagNode[], target: string | undefined, out: JspWriter): string {
  const valid = params.filter((param) => out.expect(param, ['name'], ['value']));
  const names = valid.map((param) => param.attributes.get('name')!.literal);
  const values = valid.map((param, index) => {
    if (names[index] !== undefined) out.sends(param, names[index], target);
    return param.attributes.has('value')
      ? valueOf(param, 'value', out)
      : out.captured(param.children, { asData: true });
  });
  if (
    new Set(names).size === names.length &&
    names.every((name) => name !== undefined && !/^\d+$/.test(name))
  )
    return objectCode(valid.map((param, index) => [names[index]!, values[index]!, param]));
  return `[${valid.map((param, index) => `[${textOf(param, 'name', out)}, ${values[index]!}]`).join(', ')}]`;
}
