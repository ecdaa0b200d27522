import type { Invocation } from '../invocation/invocation.js';
import type { ParamReader } from '../support/param-reader.js';
import { Exemptions } from './exemptions.js';
import { HeaderInterceptor } from './header-interceptor.js';
import type { InterceptorSite } from './interceptor-site.js';

/** Struts' Content-Security-Policy: scripts run only with this request's nonce. */
export class CspInterceptor extends HeaderInterceptor {
  static build(params: ParamReader, { runtime }: InterceptorSite): CspInterceptor {
    const name = `content-security-policy${params.boolean('enforcingMode', false) ? '' : '-report-only'}`;
    const [reportUri, reportTo] = [params.string('reportUri'), params.string('reportTo')];
    const local = params.boolean('prependServletContext', true);
    const reports = (): string =>
      (reportUri === undefined ? '' : `; report-uri ${local ? runtime.links.local(reportUri) : reportUri}`) +
      (reportTo === undefined ? '' : `; report-to ${reportTo}`);
    const policy = ({ context }: Invocation): string =>
      `object-src 'none'; script-src 'nonce-${context.nonce}' 'strict-dynamic' http: https:; base-uri 'none'${reports()}`;
    return new CspInterceptor(name, policy, new Exemptions(params));
  }
}
