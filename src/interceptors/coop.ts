import type { ParamReader } from '../support/param-reader.js';
import { Exemptions } from './exemptions.js';
import { HeaderInterceptor } from './header-interceptor.js';

/** Keeps other sites' windows from holding a reference to ours. */
export class CoopInterceptor extends HeaderInterceptor {
  static build(params: ParamReader): CoopInterceptor {
    const mode = params.choice(
      'mode',
      ['same-origin', 'same-origin-allow-popups', 'unsafe-none'],
      'same-origin',
    );
    return new CoopInterceptor('cross-origin-opener-policy', mode, new Exemptions(params));
  }
}
