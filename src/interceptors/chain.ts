import { isWritable } from '../binding/trusted.js';
import { ABSENT, findProperty } from '../expression/members.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { classOf, isObject, lineage, type Bag } from '../support/classes.js';
import type { ParamReader } from '../support/param-reader.js';

interface ChainOptions {
  readonly copyErrors: boolean;
  readonly copyFieldErrors: boolean;
  readonly copyMessages: boolean;
  readonly includes: readonly string[];
  readonly excludes: readonly string[];
}

/** Gives a chained action the values of the actions before it, for every property that it can set. */
export class ChainInterceptor extends StepInterceptor {
  private constructor(private readonly options: ChainOptions) {
    super();
  }

  static build(params: ParamReader): ChainInterceptor {
    return new ChainInterceptor({
      copyErrors: params.boolean('copyErrors', false),
      copyFieldErrors: params.boolean('copyFieldErrors', false),
      copyMessages: params.boolean('copyMessages', false),
      includes: params.list('includes'),
      excludes: params.list('excludes'),
    });
  }

  before(invocation: Invocation): void {
    const { previous } = invocation;
    if (previous === undefined) return;
    this.#copyProperties(invocation);
    const { copyErrors, copyFieldErrors, copyMessages } = this.options;
    const { actionErrors, fieldErrors, actionMessages } = previous.messages;
    invocation.messages.addAll({
      ...(copyErrors && { actionErrors }),
      ...(copyFieldErrors && { fieldErrors }),
      ...(copyMessages && { actionMessages }),
    });
  }

  #copyProperties({ action, valueStack, valueStackBase, runtime, endpoint }: Invocation): void {
    const { includes, excludes } = this.options;
    const { injected } = runtime;
    const sources = valueStack.objects.slice(0, valueStackBase).filter(isObject).reverse();
    const declared = runtime.plans.of(endpoint.type).fields;
    const inherited = lineage(classOf(action)!).flatMap((type) => Object.getOwnPropertyNames(type.prototype));
    for (const name of new Set([...Object.keys(action), ...inherited, ...declared.keys()])) {
      if (excludes.includes(name) || (includes.length > 0 && !includes.includes(name))) continue;
      if (injected.isProperty(action, name) || !(isWritable(action, name) || !(name in action))) continue;
      for (const source of sources) {
        const value = injected.isProperty(source, name) ? ABSENT : findProperty(source, name);
        if (value === ABSENT || injected.isService(value)) continue;
        (action as Bag)[name] = value;
        break;
      }
    }
  }
}
