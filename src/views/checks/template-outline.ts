import type { AnyNode, CallExpression } from 'acorn';
import { ancestor } from 'acorn-walk';
import { remember } from '../../support/memo.js';
import type { ViewFile } from '../view-engine.js';
import { declaredNames } from './declared-names.js';
import { memberOf, valueOf } from './literal-values.js';
import type { TagCall } from './tag-call.js';
import { parseScript } from './template-script.js';

export interface Placed {
  readonly path: string;
  readonly line: number;
  /** It has the comment `unchecked` on one of its lines. */
  readonly unchecked: boolean;
  /** Inside a loop, a function or a `try`, where something unknown may be on top of the value stack. */
  readonly nested: boolean;
}

export type Step =
  | (Placed & TagCall & { readonly kind: 'tag' })
  | (Placed & { readonly kind: 'partial' | 'layout'; readonly name: string })
  /** `<form …>` or `</form>` in the template's own text. */
  | { readonly kind: 'markup'; readonly markup: string };

const INCLUDES = new Map<string, 'partial' | 'layout'>([
  ['include', 'partial'],
  ['includeAsync', 'partial'],
  ['layout', 'layout'],
]);
const FORM_MARKUP = /<form\b[^<>]*>?|<\/form\b/gi;

const outlines = new WeakMap<ViewFile, readonly Step[]>();

/** What a loop runs over is still outside it. */
function nests(node: AnyNode, child: AnyNode | undefined): boolean {
  if (node.type === 'TryStatement') return true;
  return /Function|^(?:For|While|DoWhile)/.test(node.type) && (node as { body?: unknown }).body === child;
}

function readOutline(file: ViewFile): Step[] {
  const script = parseScript(file);
  if (script === undefined) return [];
  const { program, comments, texts, lineAt } = script;
  const marked = comments
    .filter(({ value }) => /^\s*unchecked\b/.test(value))
    .map(({ start }) => lineAt(start));
  const declared = new Map<AnyNode, readonly string[]>();
  const steps: [number, Step][] = [];

  function stepOf(
    { callee, arguments: given, start, end }: CallExpression,
    above: readonly AnyNode[],
  ): Step | undefined {
    const isOurs = (name: string): boolean =>
      !above.some((node) => remember(declared, node, declaredNames).includes(name));
    const placed = (): Placed => ({
      path: file.path,
      line: lineAt(start),
      nested: above.some((node, index) => nests(node, above[index + 1])),
      unchecked: marked.some((line) => line >= lineAt(start) && line <= lineAt(end)),
    });
    const tag = memberOf(callee, 's');
    if (tag !== undefined && isOurs('s')) return { kind: 'tag', tag, args: given.map(valueOf), ...placed() };
    if (memberOf(callee, 'it') === 'getText' && given.length === 1 && isOurs('it'))
      return { kind: 'tag', tag: 'text', args: given.map(valueOf), ...placed() };
    if (callee.type !== 'Identifier' || given[0] === undefined) return undefined;
    const [kind, name] = [INCLUDES.get(callee.name), valueOf(given[0])];
    return kind && typeof name === 'string' && name !== '' && isOurs(callee.name)
      ? { kind, name, ...placed() }
      : undefined;
  }

  ancestor(program, {
    CallExpression(node, _state, above) {
      const step = stepOf(node, above as AnyNode[]);
      if (step !== undefined) steps.push([node.start, step]);
    },
  });
  const markups = texts.flatMap(([position, text]) =>
    (text.match(FORM_MARKUP) ?? []).map((markup): [number, Step] => [position, { kind: 'markup', markup }]),
  );
  return [...markups, ...steps].sort(([a], [b]) => a - b).map(([, step]) => step);
}

/** What an Eta template does that can be checked, in the order in which it is written. */
export function outlineOf(file: ViewFile): readonly Step[] {
  return remember(outlines, file, readOutline);
}
