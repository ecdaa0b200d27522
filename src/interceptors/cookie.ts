import { parse as parseCookies } from 'cookie';
import { Binder } from '../binding/binder.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { callMethod, hasMethod } from '../support/classes.js';
import type { ParamReader } from '../support/param-reader.js';
import { anchored } from '../support/text.js';
import type { InterceptorSite } from './interceptor-site.js';

type Accepts = (name: string, value: string) => boolean;

/** Binds the listed cookies as if they were parameters, so only to bindable properties. */
export class CookieInterceptor extends StepInterceptor {
  private constructor(
    private readonly accepts: Accepts,
    private readonly aware: boolean,
  ) {
    super();
  }

  static build(params: ParamReader, { type }: InterceptorSite): CookieInterceptor {
    const [names, values] = [params.list('cookiesName'), params.list('cookiesValue')];
    const patterns = params.patterns('acceptCookieNames').map(anchored);
    const lists = (list: readonly string[], text: string): boolean =>
      list.includes('*') || list.includes(text);
    const accepts: Accepts = (name, value) =>
      lists(names, name) &&
      (values.length === 0 || lists(values, value)) &&
      (patterns.length === 0 || patterns.some((pattern) => pattern.test(name)));
    return new CookieInterceptor(accepts, hasMethod(type, 'withCookies'));
  }

  async before({ context, runtime, endpoint, roots, formats, action }: Invocation): Promise<void> {
    const taken = new Map<string, string>();
    const cookies = parseCookies(context.incoming.headers.cookie ?? '', { decode: (text) => text });
    // A binder of its own keeps its conversion errors, since nobody could correct a cookie in the form.
    const binder = new Binder(runtime.targets, runtime.limits, endpoint.strict, runtime);
    for (const [name, value = ''] of Object.entries(cookies)) {
      if (!this.accepts(name, value)) continue;
      const refusal = binder.bind(roots, name, value, undefined, formats);
      if (refusal === undefined) taken.set(name, value);
    }
    await binder.finish();
    if (this.aware) await callMethod(action, 'withCookies', taken);
  }
}
