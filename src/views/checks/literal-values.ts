import type { AnyNode, ObjectExpression } from 'acorn';
import { HAS_MORE, Unknown } from './tag-call.js';

const HOLE = '\ufdd0';

/** The text that the node builds, with a hole for each part that is not literal. */
function textWithHoles(node: AnyNode): string {
  if (node.type === 'Literal' && typeof node.value === 'string') return node.value;
  if (node.type === 'TemplateLiteral') return node.quasis.map(({ value }) => value.cooked).join(HOLE);
  if (node.type === 'BinaryExpression' && node.operator === '+')
    return textWithHoles(node.left) + textWithHoles(node.right);
  return HOLE;
}

function objectOf({ properties }: ObjectExpression): object {
  const object: Record<string | symbol, unknown> = Object.create(null);
  for (const property of properties) {
    if (property.type === 'Property' && !property.computed) {
      const { key } = property;
      object[key.type === 'Identifier' ? key.name : String(valueOf(key))] = valueOf(property.value);
    } else {
      // What comes later may replace what came before.
      for (const name of Object.keys(object)) object[name] = new Unknown();
      object[HAS_MORE] = true;
    }
  }
  return object;
}

/** The name in `owner.name` or `owner['name']`. */
export function memberOf(node: AnyNode, owner: string): string | undefined {
  if (node.type !== 'MemberExpression' || node.object.type !== 'Identifier' || node.object.name !== owner)
    return undefined;
  const { property, computed } = node;
  if (!computed) return property.type === 'Identifier' ? property.name : undefined;
  return property.type === 'Literal' && typeof property.value === 'string' ? property.value : undefined;
}

/** An argument's value as far as it is written out, with `Unknown` for the rest. */
export function valueOf(node: AnyNode): unknown {
  if (node.type === 'Literal') return node.value;
  if (node.type === 'ObjectExpression') return objectOf(node);
  if (node.type === 'ArrayExpression') return [];
  const text = textWithHoles(node);
  if (!text.includes(HOLE)) return text;
  const sample = text.replace(/\[(['"]?)\ufdd0\1\]/g, '[0]');
  return new Unknown(memberOf(node, 'it'), sample.includes(HOLE) ? undefined : sample);
}
