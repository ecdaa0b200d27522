import { ForbiddenException } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { ActionMapping } from '../../invocation/endpoint.js';
import { exchangeOf } from '../../invocation/exchange.js';
import type { Runtime } from '../../invocation/runtime.js';
import { joinPath, withExtension } from '../../routing/links.js';
import type { Realm, ServletFilter } from './filters.js';
import { mappingOf, pathOf } from './request-paths.js';
import { accessTo, type Constraint } from './security-constraints.js';
import { fitOf } from './url-patterns.js';
import type { Welcome } from './welcome-files.js';

/** An action with no URL, under which a request for a static file gets its context. */
export const FILE_REQUEST = 'container/file';

export interface GateRules {
  readonly constraints: readonly Constraint[];
  readonly welcomes: readonly Welcome[];
  readonly extensions: readonly string[];
}

/** The security constraints and the filters, which come before actions, pages and static files alike. */
export class Gate {
  readonly #welcomes: ReadonlyMap<string, Welcome>;

  constructor(
    private readonly rules: GateRules,
    private readonly filters: readonly {
      readonly filter: ServletFilter;
      readonly urlPatterns: readonly string[];
    }[],
    private readonly realm: Realm | undefined,
    private readonly runtime: Runtime,
  ) {
    this.#welcomes = new Map(rules.welcomes.map((welcome) => [welcome.action.name, welcome]));
  }

  get isOpen(): boolean {
    return this.rules.constraints.length + this.filters.length === 0;
  }

  /** Gives false if the request has been answered, and throws if it is refused. */
  async admit(request: FastifyRequest, reply: FastifyReply): Promise<boolean> {
    const { runtime, realm } = this;
    const mapping = mappingOf(request);
    const welcome = mapping && this.#welcomes.get(mapping.endpoint.name);
    const paths = [...this.#asWritten(request), ...(welcome ? [welcome.folder] : this.#ofAction(mapping))];
    const access = accessTo(this.rules.constraints, paths, request.method);
    const roles = typeof access === 'string' ? undefined : access;
    if (access === 'nobody' || (roles !== undefined && realm === undefined)) throw new ForbiddenException();
    const seen = welcome ? [...paths, welcome.path] : paths;
    const filters = this.filters.filter(({ urlPatterns }) =>
      urlPatterns.some((pattern) => fitOf(pattern, seen) > 0),
    );
    if (filters.length === 0 && roles === undefined) return true;

    const exchange = exchangeOf(runtime, request, reply);
    try {
      await exchange.open(mapping ?? runtime.findAction('/', FILE_REQUEST)!);
      const allowed = roles === undefined || (await realm?.hasRole(exchange, roles)) === true;
      if (!allowed && !exchange.answered) throw new ForbiddenException();
      for (const { filter } of filters) if (!exchange.answered) await filter.doFilter(exchange);
      return !exchange.answered;
    } catch (error) {
      exchange.failure = { error };
      throw error;
    }
  }

  /** The router may take several slashes for one, and a final one or a semicolon for nothing. */
  #asWritten(request: FastifyRequest): string[] {
    const path = pathOf(request, this.runtime)?.replace(/\/{2,}/g, '/');
    return path === undefined ? [] : [path, path.replace(/;.*|(?<=.)\/$/s, '')];
  }

  /** A pattern for one address of an action holds for its others: with another extension, version or prefix. */
  #ofAction(mapping: ActionMapping | undefined): string[] {
    if (mapping === undefined) return [];
    const stem = joinPath(mapping.namespace, mapping.name);
    return /\.jspx?$/i.test(stem)
      ? [stem]
      : [stem, ...this.rules.extensions.map((each) => withExtension(stem, each))];
  }
}
