import type { RouteOptions } from 'fastify';
import { ConfigurationError } from '../support/errors.js';
import { remember } from '../support/memo.js';

interface Claim {
  readonly methods: readonly string[];
  /** Of the action; undefined for a route of the host. */
  readonly place: string | undefined;
}

/** Fastify refuses a duplicate route too, but cannot say which action it is. */
export class RouteOwners {
  readonly #claims = new Map<string, Claim[]>();

  claim({ url, method, constraints = {} }: RouteOptions, place: string | undefined): void {
    const methods = typeof method === 'string' ? [method] : method;
    const claims = remember(this.#claims, `${url} ${JSON.stringify(constraints)}`, () => []);
    for (const earlier of claims) {
      // Fastify adds HEAD to a GET by itself, and steps back if that is taken.
      const shared = methods.find((each) => each !== 'HEAD' && earlier.methods.includes(each));
      const action = place ?? earlier.place;
      if (shared === undefined || action === undefined) continue;
      const message = `The route ${shared} ${url} is a duplicate of one of the application's own. Rename the action, or narrow its verbs.`;
      throw new ConfigurationError([{ place: action, message }]);
    }
    claims.push({ methods, place });
  }
}
