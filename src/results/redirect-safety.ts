import type { TemplatePart } from '../expression/template.js';
import type { Invocation } from '../invocation/invocation.js';
import { RequestRefusedError } from '../support/errors.js';
import { quote } from '../support/text.js';

// Two, so that no address can pass for local by naming the stand-in itself.
const STAND_INS = ['http://a.invalid', 'https://b.invalid'];
/** A name and a port. The bound keeps a pattern with several wildcards from backtracking at length. */
const LONGEST_HOST = 260;

/** Whether the developer's own text settles which site the address is on. */
export function fixesOrigin(parts: readonly TemplatePart[]): boolean {
  const [first] = parts;
  return (
    typeof first === 'string' &&
    (parts.length === 1 || /^(?:(?:[a-z][a-z\d+.-]*:)?\/\/[^/?#]+[/?#]|(?:mailto|tel):)/i.test(first))
  );
}

/** Read as a browser would read it, which takes `/\host` and ` //host` for other sites too. */
export function assertAllowedTarget(location: string, { runtime, context }: Invocation): void {
  const urls = STAND_INS.flatMap((base) => (URL.canParse(location, base) ? [new URL(location, base)] : []));
  const allowed = (url: URL, index: number): boolean =>
    url.origin === STAND_INS[index] ||
    (/^https?:$/.test(url.protocol) &&
      (url.host === context.incoming.host ||
        (url.host.length <= LONGEST_HOST &&
          runtime.allowedRedirectHosts.some((host) => host.test(url.host)))));
  if (urls.length === STAND_INS.length && urls.every(allowed)) return;
  throw new RequestRefusedError(
    'E_REDIRECT_REFUSED',
    `${quote(location)} is on another site, and its host is not in allowedRedirectHosts.`,
  );
}
