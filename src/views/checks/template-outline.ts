import { parse, type AnyNode, type CallExpression, type Comment, type Program } from 'acorn';
import { ancestor } from 'acorn-walk';
import { remember } from '../../support/memo.js';
import { etaCode } from '../eta/eta-code.js';
import type { ViewFile } from '../view-engine.js';
import { declaredNames } from './declared-names.js';
import { memberOf, valueOf } from './literal-values.js';
import type { TagCall } from './tag-call.js';

interface Placed {
  readonly path: string;
  readonly line: number;
  /** It has the comment `unchecked` on one of its lines. */
  readonly unchecked: boolean;
  /** Inside a loop, a function or a `try`, where something unknown may be on top of the value stack. */
  readonly nested: boolean;
}

export type Step = Placed &
  (
    | ({ readonly kind: 'tag' } & TagCall)
    | { readonly kind: 'partial' | 'layout'; readonly name: string }
    /** `<form …>` or `</form>` in the template's own text. */
    | { readonly kind: 'markup'; readonly markup: string }
  );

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

function parseBody(body: string, comments: Comment[]): Program | undefined {
  try {
    return parse(body, {
      ecmaVersion: 'latest',
      locations: true,
      allowAwaitOutsideFunction: true,
      allowReturnOutsideFunction: true,
      onComment: comments,
    });
  } catch {
    // Node compiled it, so it is newer than the parser. The checks on the page still see it.
    return undefined;
  }
}

function readOutline(file: ViewFile): Step[] {
  const { path } = file;
  const { body, lines } = etaCode(file.read(), path);
  const comments: Comment[] = [];
  const program = parseBody(body, comments);
  if (program === undefined) return [];
  const lineOf = ({ loc }: AnyNode | Comment, end: 'start' | 'end' = 'start'): number =>
    lines[loc![end].line - 1]!;
  const marked = comments.filter(({ value }) => /^\s*unchecked\b/.test(value)).map((each) => lineOf(each));
  const declared = new Map<AnyNode, readonly string[]>();
  const steps: [number, Step][] = [];

  function stepOf(call: CallExpression, above: readonly AnyNode[]): Step | undefined {
    const { callee, arguments: given } = call;
    const isOurs = (name: string): boolean =>
      !above.some((node) => remember(declared, node, declaredNames).includes(name));
    const placed = (): Placed => ({
      path,
      line: lineOf(call),
      nested: above.some((node, index) => nests(node, above[index + 1])),
      unchecked: marked.some((line) => line >= lineOf(call) && line <= lineOf(call, 'end')),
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
    Literal(node) {
      if (typeof node.value !== 'string') return;
      for (const [markup] of node.value.matchAll(FORM_MARKUP))
        steps.push([
          node.start,
          { kind: 'markup', markup, path, line: lineOf(node), nested: false, unchecked: false },
        ]);
    },
  });
  return steps.sort(([a], [b]) => a - b).map(([, step]) => step);
}

/** What an Eta template does that can be checked, in the order in which it is written. */
export function outlineOf(file: ViewFile): readonly Step[] {
  return remember(outlines, file, readOutline);
}
