import type { ActionContext } from '../action/action-context.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { callMethod, hasMethod } from '../support/classes.js';
import { inTurn, type MaybePromise } from '../support/maybe-promise.js';
import type { ParamReader } from '../support/param-reader.js';
import type { InterceptorSite } from './interceptor-site.js';

type Gift = readonly [method: string, value: (context: ActionContext) => unknown];

export const AWARE_METHODS: readonly Gift[] = [
  ['withServletRequest', (context) => context.http.request],
  ['withServletResponse', (context) => context.http.reply],
  ['withParameters', (context) => context.parameters],
  ['withApplication', (context) => context.application],
  ['withSession', (context) => context.session],
  ['withRequest', (context) => context.request],
];

/** Hands the scopes and Fastify's objects to an action that has the `*Aware` methods. */
export class ServletConfigInterceptor extends StepInterceptor {
  private constructor(private readonly gifts: readonly Gift[]) {
    super();
  }

  static build(_params: ParamReader, { type }: InterceptorSite): ServletConfigInterceptor | undefined {
    const gifts = AWARE_METHODS.filter(([method]) => hasMethod(type, method));
    return gifts.length === 0 ? undefined : new ServletConfigInterceptor(gifts);
  }

  before({ action, context }: Invocation): MaybePromise<void> {
    return inTurn(this.gifts, ([method, value]) => callMethod(action, method, value(context)));
  }
}
