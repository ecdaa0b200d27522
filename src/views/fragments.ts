import { addVary } from '../invocation/cache-headers.js';
import type { Invocation } from '../invocation/invocation.js';
import { updatesPart } from '../support/request-kinds.js';

const DECIDING_HEADERS = 'HX-Request,HX-Request-Type,HX-Boosted,HX-History-Restore-Request,Turbo-Frame';

/** Whether the view is to be sent without its layout. */
export function wantsFragment({ endpoint, context }: Invocation): boolean {
  if (!endpoint.strict.fragments) return false;
  addVary(context.reply, DECIDING_HEADERS);
  return updatesPart(context.incoming.headers);
}
