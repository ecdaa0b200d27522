import { serialize } from 'cookie';
import type { Cookie, CookieProvider } from '../action/capabilities.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { encodeText } from '../routing/links.js';
import { hasMethod } from '../support/classes.js';
import { adopt, andThen } from '../support/maybe-promise.js';
import type { ParamReader } from '../support/param-reader.js';
import type { InterceptorSite } from './interceptor-site.js';

/** Only what a cookie cannot hold, since scripts and other applications read the rest as it is. */
const encode = (value: string): string => value.replace(/[^!-~]+|[",;\\]/g, encodeText);

function headerOf({ name, value, maxAge = -1, ...attributes }: Cookie): string {
  return serialize(name, value ?? '', { ...attributes, encode, maxAge: maxAge < 0 ? undefined : maxAge });
}

/** Sends the cookies that the action's `getCookies` gives. */
export class CookieProviderInterceptor extends StepInterceptor {
  static build(_params: ParamReader, { type }: InterceptorSite): CookieProviderInterceptor | undefined {
    return hasMethod(type, 'getCookies') ? new CookieProviderInterceptor() : undefined;
  }

  before(invocation: Invocation): void {
    const { action, context } = invocation;
    invocation.addPreResultListener(() =>
      andThen(adopt((action as CookieProvider).getCookies()), (cookies) => {
        for (const cookie of cookies ?? []) context.reply.header('set-cookie', headerOf(cookie));
      }),
    );
  }
}
