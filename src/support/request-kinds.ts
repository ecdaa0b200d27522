import type { IncomingHttpHeaders } from 'node:http';
import type { FastifyRequest } from 'fastify';

/** Names the verb that a form stands for, since browsers know only GET and POST. */
export const VERB_FIELD = '_method';
export const TURBO_STREAM = 'text/vnd.turbo-stream.html';

/** Whether the request is meant to change nothing. */
export function isSafe({ method }: FastifyRequest): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'OPTIONS';
}

export function isHtmx(headers: IncomingHttpHeaders): boolean {
  return headers['hx-request'] === 'true';
}

export function isTurbo(headers: IncomingHttpHeaders): boolean {
  return (
    (headers['x-turbo-request-id'] ?? headers['turbo-frame']) !== undefined ||
    headers.accept?.includes(TURBO_STREAM) === true
  );
}

/** Whether htmx or a Turbo frame will put the reply into a page that stays. */
export function updatesPart(headers: IncomingHttpHeaders): boolean {
  if (headers['turbo-frame'] !== undefined) return true;
  // htmx 4 says what it wants. htmx 2 wants a whole page for boosted links and for its history.
  return (
    isHtmx(headers) &&
    headers['hx-request-type'] !== 'full' &&
    headers['hx-boosted'] !== 'true' &&
    headers['hx-history-restore-request'] !== 'true'
  );
}

/** Whether the reply is fetched in advance, and may never be seen. */
export function isPrefetch(headers: IncomingHttpHeaders): boolean {
  const purpose = headers['sec-purpose'] ?? headers['x-sec-purpose'] ?? headers.purpose;
  return purpose?.includes('prefetch') === true;
}

function hostnameOf(url: string): string | undefined {
  return URL.canParse(url) ? new URL(url).hostname : undefined;
}

/** Whether an address names another host than the one that the request was sent to, or a proxy received it at. */
export function isOtherHost(url: string, { host, headers }: FastifyRequest): boolean {
  const hostname = hostnameOf(url);
  const own = [host, ...String(headers['x-forwarded-host'] ?? '').split(',', 1)];
  return hostname !== undefined && !own.some((each) => hostnameOf(`http://${each.trim()}`) === hostname);
}

/**
 * Whether a browser says that a page of another site sent the request. Over plain HTTP it gives only the
 * origin, and `null` there proves nothing: a page with `Referrer-Policy: no-referrer` sends it too.
 */
export function isCrossSite(request: FastifyRequest): boolean {
  const { origin, 'sec-fetch-site': site } = request.headers;
  if (site !== undefined) return site.toLowerCase() === 'cross-site';
  return origin !== undefined && !origin.endsWith(`//${request.host}`) && isOtherHost(origin, request);
}
