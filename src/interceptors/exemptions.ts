import type { Invocation } from '../invocation/invocation.js';
import type { ParamReader } from '../support/param-reader.js';

/** The parameter `exemptedPaths`: paths, as requested, that an interceptor leaves alone. */
export class Exemptions {
  readonly #paths: ReadonlySet<string>;

  constructor(params: ParamReader) {
    this.#paths = new Set(params.list('exemptedPaths'));
  }

  cover({ context }: Invocation): boolean {
    return this.#paths.size > 0 && this.#paths.has(context.incoming.url.split('?', 1)[0]!);
  }
}
