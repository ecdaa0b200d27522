import { assignTrusted } from '../binding/trusted.js';
import { ABSENT } from '../expression/members.js';
import { compileExpression } from '../expression/parser.js';
import { ValueStackView } from '../expression/value-stack-view.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { isNothing, isPlainObject } from '../support/classes.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import type { ParamReader } from '../support/param-reader.js';
import type { InterceptorSite } from './interceptor-site.js';

export const ALIASES = 'aliases';

function readAliases(written: unknown, { runtime }: InterceptorSite): [from: string, to: string][] {
  const empty = { root: new ValueStackView([], 0), variable: () => undefined };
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

  static build(params: ParamReader, site: InterceptorSite): AliasInterceptor | undefined {
    const written = site.staticParams[params.string('aliasesKey') ?? ALIASES];
    return written === undefined ? undefined : new AliasInterceptor(readAliases(written, site));
  }

  before(invocation: Invocation): MaybePromise<void> {
    const { context, roots, binder, formats, runtime, valueStack, valueStackBase } = invocation;
    const { parameters } = context;
    const earlier = new ValueStackView(valueStack.objects.slice(0, valueStackBase), 0);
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
    return binder.finish();
  }
}
