import type { TagNode } from '../syntax/syntax-tree.js';
import { objectCode, stringCode, type Property } from '../translation/eta-code.js';
import type { TagFile } from '../translation/page-settings.js';
import type { JspWriter } from '../translation/tag-library.js';

function writeCall(
  callee: string,
  name: string,
  attributes: readonly Property[],
  tag: TagNode,
  out: JspWriter,
): void {
  const args = [stringCode(name)];
  if (attributes.length > 0 || tag.children.length > 0) args.push(objectCode(attributes));
  if (tag.children.length > 0) args.push(out.callback(tag.children));
  out.printRaw(out.awaited(`${callee}(${args.join(', ')})`));
}

export function callTagFile(tag: TagNode, file: TagFile, out: JspWriter): void {
  const given = [...tag.attributes.values()];
  out.expect(tag, file.required, [...(file.attributes ?? tag.attributes.keys())]);
  const attributes = given.map((attribute): Property => {
    const code = file.fragments.has(attribute.name) ? out.callback(attribute.nodes) : out.kept(attribute);
    return [attribute.name, code, attribute];
  });
  writeCall('jsp.tagFile', file.path, attributes, tag, out);
}

export function callCustomTag(tag: TagNode, out: JspWriter): void {
  const name = `${tag.prefix}:${tag.name}`;
  const remedy = `Register it in the option jsp.tags['${tag.uri}'].${tag.name}.`;
  out.problem(tag, 'custom-tag', `<${name}> is a custom tag. ${remedy}`);
  const attributes = [...tag.attributes.values()].map((each): Property => [each.name, out.value(each), each]);
  writeCall('jsp.tag', name, attributes, tag, out);
}
