import { parseExpressionAt, type AnyNode, type ObjectExpression } from 'acorn';
import type { Bag } from '../../support/classes.js';
import { CallSite, SITE_TAGS, type AroundRow, type SiteTag } from '../tags/call-site.js';

const FIELD_CALL = new RegExp(`^s\\.(${SITE_TAGS.join('|')})\\(\\s*\\{`);
const COMPUTED = Symbol('computed');

/** A name with one computed part. */
interface OpenName {
  readonly around: AroundRow;
  readonly index: AnyNode;
  /** It is joined with `+`, which turns an object into text in another way than a template literal does. */
  readonly isSum: boolean;
}

function literalOf(node: AnyNode): unknown {
  if (node.type === 'Literal' && node.regex === undefined) return node.value;
  const isText = node.type === 'TemplateLiteral' && node.expressions.length === 0;
  return isText ? node.quasis[0]!.value.cooked : COMPUTED;
}

function openName(node: AnyNode): OpenName | undefined {
  if (node.type === 'TemplateLiteral' && node.expressions.length === 1) {
    const [head, tail] = node.quasis.map(({ value }) => value.cooked!);
    return { around: [head!, tail!], index: node.expressions[0]!, isSum: false };
  }
  if (node.type !== 'BinaryExpression' || node.operator !== '+') return undefined;
  const { left, right } = node;
  if (left.type !== 'BinaryExpression' || left.operator !== '+') return undefined;
  const [head, tail] = [literalOf(left.left), literalOf(right)];
  if (typeof head !== 'string' || typeof tail !== 'string') return undefined;
  return { around: [head, tail], index: left.right, isSum: true };
}

/** The options in row 0, if nothing but a part of the name is computed. */
function writtenOptions({ properties }: ObjectExpression): { options: Bag; name?: OpenName } | undefined {
  const options: Bag = {};
  let name: OpenName | undefined;
  for (const property of properties) {
    if (property.type !== 'Property' || property.computed) return undefined;
    const key = property.key.type === 'Identifier' ? property.key.name : String(literalOf(property.key));
    if (key in options) return undefined;
    if (key === 'name') name = openName(property.value);
    options[key] = key === 'name' && name !== undefined ? name.around.join('0') : literalOf(property.value);
    if (options[key] === COMPUTED) return undefined;
  }
  return { options, name };
}

/** The argument, if the code is one call and no more. */
function soleArgument(code: string): AnyNode | undefined {
  try {
    const call = parseExpressionAt(code, 0, { ecmaVersion: 'latest', allowAwaitOutsideFunction: true });
    if (call.type !== 'CallExpression' || call.end !== code.trimEnd().length) return undefined;
    const { callee, arguments: args } = call;
    const isOnTags = callee.type === 'MemberExpression' && callee.object.type === 'Identifier';
    return isOnTags && args.length === 1 ? args[0] : undefined;
  } catch {
    // The call may go on in a later tag. A real mistake is reported when the whole template is compiled.
    return undefined;
  }
}

const lineBreaksOf = (code: string): string => code.replace(/[^\r\n]+/g, ' ');

/**
 * The code of a tag that prints. A call that can be a `CallSite` is added to the sites, which the template has
 * as `__sites`, and goes through `EtaFrame.field()`. What is left of it stays on its line.
 */
export function siteCode(code: string, sites: CallSite[]): string {
  const tag = FIELD_CALL.exec(code)?.[1] as SiteTag | undefined;
  const argument = tag && soleArgument(code);
  const written = argument?.type === 'ObjectExpression' ? writtenOptions(argument) : undefined;
  const site = written && CallSite.of(tag!, written.options, written.name?.around);
  if (site === undefined) return code;
  const call = `__eta.field(s,s.${tag},__sites[${sites.push(site) - 1}]`;
  if (written?.name === undefined) return `${call}${lineBreaksOf(code)})`;
  const { index, isSum } = written.name;
  const row = `${isSum ? "''+" : ''}(${code.slice(index.start, index.end)})`;
  return `${call},${lineBreaksOf(code.slice(0, index.start))}${row}${lineBreaksOf(code.slice(index.end))})`;
}
