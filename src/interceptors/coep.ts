import type { ParamReader } from '../support/param-reader.js';
import { Exemptions } from './exemptions.js';
import { HeaderInterceptor } from './header-interceptor.js';

/** Asks that embedded resources of other sites have opted in. */
export class CoepInterceptor extends HeaderInterceptor {
  static build(params: ParamReader): CoepInterceptor {
    const name = `cross-origin-embedder-policy${params.boolean('enforcingMode', true) ? '' : '-report-only'}`;
    return new CoepInterceptor(name, 'require-corp', new Exemptions(params));
  }
}
