import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { RequestRefusedError } from '../support/errors.js';
import { andThen, type MaybePromise } from '../support/maybe-promise.js';
import type { ParamReader } from '../support/param-reader.js';
import { isCrossSite, isSafe } from '../support/request-kinds.js';
import type { InterceptorSite } from './interceptor-site.js';
import { TokenInterceptor } from './token.js';

const IMPLICIT_TOKEN = new TokenInterceptor(false, true);

/** Strict's rules against forged requests. It is in every stack, and takes no parameters that could turn it off. */
export class ForgeryCheck extends StepInterceptor {
  #token: TokenInterceptor | undefined;

  static build(_params: ParamReader, { strict }: InterceptorSite): ForgeryCheck | undefined {
    return strict.token || strict.sameSite ? new ForgeryCheck() : undefined;
  }

  before(invocation: Invocation): MaybePromise<string | void> {
    const { incoming } = invocation.context;
    if (isSafe(incoming)) return undefined;
    const { strict, interceptorStack } = invocation.endpoint;
    if (strict.sameSite && isCrossSite(incoming))
      throw new RequestRefusedError('E_CROSS_SITE', 'Requests of this kind from another site are refused.');
    if (!strict.token) return undefined;
    // A token interceptor of the action's says how its token is spent, but the check is made here, before binding.
    this.#token ??=
      interceptorStack
        .map(({ interceptor }) => interceptor)
        .find((each) => each instanceof TokenInterceptor) ?? IMPLICIT_TOKEN;
    return andThen(this.#token.before(invocation), (name) =>
      name ? invocation.settle(name, 'token') : undefined,
    );
  }
}
