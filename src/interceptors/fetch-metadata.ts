import { addVary } from '../invocation/cache-headers.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { RequestRefusedError } from '../support/errors.js';
import type { ParamReader } from '../support/param-reader.js';
import { Exemptions } from './exemptions.js';

const VARY = 'Sec-Fetch-Dest,Sec-Fetch-Mode,Sec-Fetch-Site,Sec-Fetch-User';
const OWN_SITE = /^(?:same-origin|same-site|none|)$/i;

/** Struts' resource isolation: another site may navigate here or GET, but not embed or script a request. */
export class FetchMetadataInterceptor extends StepInterceptor {
  private constructor(private readonly exemptions: Exemptions) {
    super();
  }

  static build(params: ParamReader): FetchMetadataInterceptor {
    return new FetchMetadataInterceptor(new Exemptions(params));
  }

  before(invocation: Invocation): void {
    const { incoming, reply } = invocation.context;
    addVary(reply, VARY);
    const { headers, method } = incoming;
    const site = headers['sec-fetch-site'];
    if (site === undefined || OWN_SITE.test(site) || this.exemptions.cover(invocation)) return;
    const visits = method === 'GET' || headers['sec-fetch-mode']?.toLowerCase() === 'navigate';
    if (visits && !/^(?:object|embed)$/i.test(headers['sec-fetch-dest'] ?? '')) return;
    throw new RequestRefusedError('E_CROSS_SITE', 'Requests of this kind from another site are refused.');
  }
}
