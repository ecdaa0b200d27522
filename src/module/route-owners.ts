import type { RouteOptions } from 'fastify';
import { ConfigurationError } from '../support/errors.js';
import { remember } from '../support/memo.js';

interface Claim {
  readonly methods: readonly string[];
  /** Of the action; undefined for a route of the host. */
  readonly place: string | undefined;
}

export function methodsOf({ method }: RouteOptions): readonly string[] {
  return typeof method === 'string' ? [method] : method;
}

/** The same for routes that the router cannot tell apart. */
export function routeKey(url: string, constraints: object = {}): string {
  const values = Object.entries(constraints).map(([name, value]) => `${name}=${String(value)}`);
  return `${url.replace(/:[^/.(-]+/g, ':')} ${values.sort().join()}`;
}

export function duplicateOfHost(place: string, method: string, url: string): ConfigurationError {
  const message = `The route ${method} ${url} is a duplicate of one of the application's own. Rename the action, or narrow its verbs.`;
  return new ConfigurationError([{ place, message }]);
}

/** Who has each route. Fastify refuses a duplicate too, but cannot say which action it is. */
export class RouteOwners {
  readonly #claims = new Map<string, Claim[]>();

  claim(options: RouteOptions, place: string | undefined): void {
    const methods = methodsOf(options);
    const claims = remember(this.#claims, routeKey(options.url, options.constraints), () => []);
    for (const earlier of claims) {
      // Fastify adds HEAD to a GET by itself, and steps back if that is taken.
      const shared = methods.find((each) => each !== 'HEAD' && earlier.methods.includes(each));
      const action = place ?? earlier.place;
      if (shared !== undefined && action !== undefined) throw duplicateOfHost(action, shared, options.url);
    }
    claims.push({ methods, place });
  }

  isHosts(key: string, method: string): boolean {
    return (
      this.#claims.get(key)?.some(({ place, methods }) => place === undefined && methods.includes(method)) ??
      false
    );
  }
}
