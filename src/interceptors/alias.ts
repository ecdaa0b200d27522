import { assignTrusted } from '../binding/trusted.js';
import { ABSENT } from '../expression/members.js';
import { compileExpression } from '../expression/parser.js';
import { StackView } from '../expression/value-stack-view.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { isNothing, isPlainObject } from '../support/classes.js';
import type { ParamReader } from '../support/param-reader.js';
import type { Route } from './interceptor-site.js';

export const ALIASES = 'aliases';

function readAliases(written: unknown, { runtime }: Route): [from: string, to: string][] {
  const empty = { root: new StackView([], 0), variable: () => undefined };
  const aliases = typeof written === 'string' ? compileExpression(written, runtime.registry)(empty) : written;
  const entries: unknown = isPlainObject(aliases)
    ? Object.entries(aliases)
    : aliases instanceof Map && [...aliases];
  if (Array.isArray(entries) && entries.flat().every((name) => typeof name === 'string'))
    return entries as [string, string][];
  throw new Error("The action's aliases must map names to names, as in { nick: 'name' }.");
}

/** Copies a parameter, or a property of an earlier action in the chain, to a property of another name. */
export class AliasInterceptor extends StepInterceptor {
  private constructor(private readonly aliases: readonly (readonly [string, string])[]) {
    super();
  }

  static build(params: ParamReader, route: Route): AliasInterceptor | undefined {
    const written = route.staticParams[params.string('aliasesKey') ?? ALIASES];
    return written === undefined ? undefined : new AliasInterceptor(readAliases(written, route));
  }

  before(invocation: Invocation): void {
    const { context, roots, binder, formats, runtime, stack, stackBase } = invocation;
    const { parameters } = context;
    const earlier = new StackView(stack.objects.slice(0, stackBase), 0);
    for (const [from, to] of this.aliases) {
      const carried = earlier.find(from);
      if (carried !== ABSENT && !isNothing(carried)) {
        assignTrusted(roots, to, carried, binder, runtime.plans, formats);
      } else if (parameters.has(from)) {
        const [texts, hint] = [parameters.getAll(from), parameters.hintOf(from)];
        const refusal = binder.bind(roots, to, texts, hint, formats);
        // The model is not on the stack yet, so the params interceptor gets a second try.
        if (refusal !== undefined && !parameters.has(to)) parameters.set(to, texts, hint);
      }
    }
    binder.finish();
  }
}
