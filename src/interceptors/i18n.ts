import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { LOCALE_KEY } from '../store/session-keys.js';
import type { ParamReader } from '../support/param-reader.js';

/** Takes the locale from `request_only_locale`, or from `request_locale`, which the session remembers. */
export class I18nInterceptor extends StepInterceptor {
  private constructor(
    private readonly rememberedParameter: string,
    private readonly passingParameter: string,
  ) {
    super();
  }

  static build(params: ParamReader): I18nInterceptor {
    return new I18nInterceptor(
      params.string('parameterName') ?? 'request_locale',
      params.string('requestOnlyParameterName') ?? 'request_only_locale',
    );
  }

  before(invocation: Invocation): void {
    const { context } = invocation;
    const passing = this.#take(invocation, this.passingParameter);
    const remembered = this.#take(invocation, this.rememberedParameter);
    const locale = passing ?? remembered;
    if (locale === undefined) return;
    context.locale = locale;
    if (passing === undefined) context.session.set(LOCALE_KEY, locale);
  }

  #take({ context: { parameters }, runtime, endpoint }: Invocation, name: string): string | undefined {
    const text = parameters.get(name);
    if (text === undefined) return undefined;
    parameters.delete(name);
    return runtime.locales.accept(text, endpoint.strict);
  }
}
