import { ERROR, INPUT, INVALID_TOKEN, LOGIN } from '../action/result-names.js';
import { isHtmx, isOtherHost, isSafe, isTurbo } from '../support/request-kinds.js';
import { logThrottled } from '../support/throttled-log.js';
import { addVary } from './cache-headers.js';
import type { Invocation } from './invocation.js';

function isRefusal({ context, messages, rejectedAs }: Invocation, name: string): boolean {
  if (name === INVALID_TOKEN || name === rejectedAs) return true;
  // Struts applications answer a plain GET with `input` to show an empty form.
  return name === INPUT && (!isSafe(context.incoming) || messages.hasErrors());
}

/** Turbo Drive drops a page that answers a post with 200. */
function fitForTurbo(invocation: Invocation, name: string): void {
  const { context, messages, runtime, endpoint } = invocation;
  const { reply } = context;
  if (reply.statusCode !== 200 || !String(reply.getHeader('content-type')).startsWith('text/html')) return;
  if (name === ERROR || name === LOGIN || invocation.exceptionMapped || messages.hasErrors())
    return void reply.code(422);
  const problem = `the result ${name} answers a Turbo form with a page, which Turbo will not show.`;
  logThrottled(
    runtime.logger,
    'warn',
    `${endpoint.place}: ${problem} Redirect, or give the form data-turbo="false".`,
  );
}

/** Sets the status that goes with a result's name. The result may still choose its own. */
export function setStatus(invocation: Invocation, name: string): void {
  const { context, runtime, endpoint } = invocation;
  const { reply, incoming } = context;
  const configured = runtime.statuses.get(name);
  if (endpoint.strict.statuses && isRefusal(invocation, name)) {
    if (isSafe(incoming)) addVary(reply, 'HX-Request');
    // htmx 2 swaps in only a success, which it would also put in the history.
    if (isHtmx(incoming.headers)) reply.code(200).header('hx-push-url', 'false');
    else reply.code(configured ?? 422);
    return;
  }
  if (configured !== undefined) reply.code(configured);
  if (!endpoint.strict.statuses || isSafe(incoming)) return;
  if (isTurbo(incoming.headers) && incoming.headers['turbo-frame'] === undefined)
    invocation.afterResult(() => fitForTurbo(invocation, name));
}

/** Sends the client on, in the way that it will follow. */
export function redirectTo(invocation: Invocation, location: string, status: number | undefined): void {
  const { reply, incoming } = invocation.context;
  const { headers, method } = incoming;
  const adapts = invocation.endpoint.strict.statuses;
  if (adapts && isHtmx(headers)) {
    // htmx would swap a login page into a corner of the old one, and cannot fetch another site's at all.
    const address = location.startsWith('//') ? `http:${location}` : location;
    if (invocation.result === LOGIN || invocation.refusedByGuard || isOtherHost(address, incoming)) {
      addVary(reply, 'HX-Request');
      return void reply.code(200).header('hx-redirect', location);
    }
  }
  // After a 302, a client would repeat these methods at the new address.
  const seeOther = method === 'POST' ? adapts && (isTurbo(headers) || isHtmx(headers)) : !isSafe(incoming);
  reply.code(status ?? (seeOther ? 303 : 302)).header('location', location);
}
