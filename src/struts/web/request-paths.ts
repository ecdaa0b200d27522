import type { FastifyRequest } from 'fastify';
import type { ActionMapping } from '../../invocation/endpoint.js';
import { ACTION_ROUTE, type Runtime } from '../../invocation/runtime.js';
import { withoutSessionId } from '../../routing/request-path.js';

/** Undefined for a route of the host, and for a request that no route took. */
export function mappingOf(request: FastifyRequest): ActionMapping | undefined {
  const config = request.routeOptions.config as {
    [ACTION_ROUTE]?: { mappingFor(request: FastifyRequest): ActionMapping };
  };
  return config?.[ACTION_ROUTE]?.mappingFor(request);
}

/** The host's own controllers are left alone. */
export function isOurs(request: FastifyRequest): boolean {
  return request.is404 || ACTION_ROUTE in request.routeOptions.config;
}

/** The decoded path below the global prefix. */
export function pathOf({ url }: FastifyRequest, { links }: Runtime): string | undefined {
  try {
    const path = decodeURIComponent(/^(?:https?:\/\/[^/]*)?([^?#]*)/i.exec(withoutSessionId(url))![1]!);
    const prefix = links.globalPrefix;
    return `${path}/`.toLowerCase().startsWith(`${prefix.toLowerCase()}/`)
      ? path.slice(prefix.length)
      : undefined;
  } catch {
    return undefined;
  }
}
