import { addVary } from '../invocation/cache-headers.js';
import type { Invocation } from '../invocation/invocation.js';

const DECIDING_HEADERS = 'HX-Request,HX-Request-Type,HX-Boosted,HX-History-Restore-Request,Turbo-Frame';

/** Whether htmx or a Turbo frame will put the reply into a page that has its layout already. */
export function wantsFragment({ endpoint, context }: Invocation): boolean {
  if (!endpoint.strict.fragments) return false;
  const { reply, incoming } = context;
  addVary(reply, DECIDING_HEADERS);
  const { headers } = incoming;
  if (headers['turbo-frame'] !== undefined) return true;
  // htmx 4 says what it wants. htmx 2 wants a whole page for boosted links and for its history.
  return (
    headers['hx-request'] === 'true' &&
    headers['hx-request-type'] !== 'full' &&
    headers['hx-boosted'] !== 'true' &&
    headers['hx-history-restore-request'] !== 'true'
  );
}
