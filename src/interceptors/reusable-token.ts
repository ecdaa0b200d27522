import { createHash } from 'node:crypto';
import type { Exchange } from '../invocation/exchange.js';
import type { Invocation } from '../invocation/invocation.js';
import type { PresentedToken } from '../invocation/presented-token.js';
import { andThen, type MaybePromise } from '../support/maybe-promise.js';
import { TURBO_STREAM, isTurbo, updatesPart } from '../support/request-kinds.js';

/** For this long after a request, the very same one is a double click. */
const REPEATS = { lifetimeMs: 1000, perSession: 64 };

function fingerprint({ incoming, parameters }: Exchange, token: PresentedToken): string {
  const parts = [token.stored, incoming.method, incoming.url, incoming.headers['content-length']];
  return createHash('sha256')
    .update(JSON.stringify([parts, parameters.keys(), parameters.texts()]))
    .digest('base64url');
}

function leavesPage({ reply }: Exchange): boolean {
  return !(
    String(reply.getHeader('content-type')).startsWith(TURBO_STREAM) ||
    String(reply.getHeader('content-disposition')).startsWith('attachment')
  );
}

/**
 * A script, a frame or a download leaves its page in place, with the spent token in all of its forms. So
 * strict's check gives such a token back. Gives false for a request that only repeats the one before.
 */
export function lendToken(invocation: Invocation, id: string, token: PresentedToken): MaybePromise<boolean> {
  const { context, runtime } = invocation;
  const { session, incoming } = context;
  const { store, tokens } = runtime.sessions;
  const stays = token.inHeader || updatesPart(incoming.headers);
  if (!stays && !isTurbo(incoming.headers)) {
    invocation.afterResult(() => leavesPage(context) || context.restoreToken());
    return true;
  }
  // Fingerprints are kept like tokens. While this request holds the page's token, no other can look at them.
  const [sentId, print] = [`${id}:sent`, fingerprint(context, token)];
  const note = (): MaybePromise<void> => session.withStore(() => store.addTokens(sentId, [print], REPEATS));
  const giveBack = (): MaybePromise<void> =>
    andThen(note(), () => session.withStore(() => store.addTokens(id, [token.stored], tokens)));
  return andThen(
    session.withStore(() => store.takeToken(sentId, print, false, REPEATS)),
    (seen) => {
      if (seen === 'taken') return andThen(giveBack(), () => false);
      invocation.afterResult(() => (stays ? note() : leavesPage(context) || giveBack()));
      return stays ? andThen(giveBack(), () => true) : true;
    },
  );
}
