import type { IncomingMessage } from 'node:http';
import { RequestMethod } from '@nestjs/common';
import type {
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  RouteOptions,
  onRequestHookHandler,
} from 'fastify';
import { VERBS } from '../action/decorators.js';
import { OPEN_CONTEXT, type ContextOpener } from '../action/action-context.js';
import type { Configuration } from '../compiler/compile.js';
import type { ActionMapping } from '../invocation/endpoint.js';
import { exchangeOf } from '../invocation/exchange.js';
import { ACTION_ROUTE } from '../invocation/runtime.js';
import { bodyParsingHook } from '../request/body-parsers.js';
import { withoutSessionId } from '../routing/request-path.js';
import { ConfigurationError } from '../support/errors.js';
import { addDecidingConstraint } from '../support/fastify-internals.js';
import { FORM_GATE, FormGate } from './form-gate.js';
import { MountedRoutes, type MountedRoute } from './mounted-routes.js';
import { OTHER_VERBS, OtherVerbsRoute } from './other-verbs-route.js';
import type { PrefixExclusions } from './prefix-exclusions.js';
import { Rerouter } from './rerouter.js';
import type { RouteDeclaration } from './route-declarations.js';
import { TABLE_CONSTRAINT, declarationIndexOf } from './route-handlers.js';
import { RouteOwners, duplicateOfHost } from './route-owners.js';
import { TableRoutes, tableMappingOf } from './table-routes.js';

export interface DeclaredRoute {
  readonly declaration: RouteDeclaration;
  readonly exclusions: PrefixExclusions;
  /** The parameters of the global prefix and of the module's path. */
  readonly inherited: readonly string[] | undefined;
}

/** What a route's config holds under `ACTION_ROUTE`. */
export interface ActionRouteConfig {
  readonly configuration: Configuration;
  mappingFor(request: FastifyRequest): ActionMapping;
}

export function mappingFor(
  { declaration, inherited }: DeclaredRoute,
  request: FastifyRequest,
): ActionMapping {
  const mapping = declaration.kind === 'fixed' ? declaration.route.mapping : tableMappingOf(request.raw);
  if (inherited === undefined) return mapping;
  // As variables, they go into the page's links and redirects. An excluded route lacks those of the prefix.
  const params = Object.entries(request.params as Record<string, string>);
  const outer = Object.fromEntries(params.filter(([name]) => inherited.includes(name)));
  return { ...mapping, variables: { ...outer, ...mapping.variables } };
}

function mount({ declaration, exclusions }: DeclaredRoute, url: string): MountedRoute {
  const path = declaration.paths.find((each) => url.endsWith(each)) ?? declaration.paths[0]!;
  const base = path === '/' ? url.replace(/\/$/, '') : url.slice(0, -path.length);
  return { declaration, exclusions, path, base };
}

/** The router's own cut of a segment may differ from the action's name, and a wildcard has no names at all. */
function paramsHook({ base }: MountedRoute): onRequestHookHandler {
  const inherited = [...base.matchAll(/:(\w+)/g)].map(([, name]) => name!);
  return (request, _reply, done) => {
    const params = Object.create(null) as Record<string, unknown>;
    for (const name of inherited) params[name] = (request.params as Record<string, unknown>)[name];
    request.params = Object.assign(params, tableMappingOf(request.raw).variables);
    done();
  };
}

/** Follows the actions' routes as Nest adds them to Fastify, and gives each what Nest has no decorator for. */
export class ActionRouter {
  readonly mounted: MountedRoutes;
  readonly #owners = new RouteOwners();
  readonly #tableRoutes: TableRoutes;
  readonly #otherVerbs: OtherVerbsRoute;
  readonly #rerouter: Rerouter;
  readonly #formGate: FormGate;
  readonly #parsing: ReturnType<typeof bodyParsingHook>;
  readonly #unseen: Set<DeclaredRoute>;

  constructor(
    private readonly fastify: FastifyInstance,
    private readonly configuration: Configuration,
    declared: readonly DeclaredRoute[],
  ) {
    const { table, runtime } = configuration;
    this.mounted = new MountedRoutes(table, runtime.links.globalPrefix);
    this.#tableRoutes = new TableRoutes(table, this.#owners);
    this.#otherVerbs = new OtherVerbsRoute(runtime, this.mounted);
    this.#rerouter = new Rerouter(fastify, runtime, this.mounted);
    this.#formGate = new FormGate(fastify, this.mounted, this.#rerouter);
    this.#parsing = bodyParsingHook(fastify, runtime.requestEncoding, this.#rerouter.supplyBody);
    this.#unseen = new Set(declared);
    addDecidingConstraint<string>(fastify, TABLE_CONSTRAINT, {
      beforeRouting: (request) => {
        const { settled } = this.#rerouter;
        if (settled === undefined) return this.#dropSessionId(request);
        this.#rerouter.settled = undefined;
        Object.assign(request, settled);
      },
      accepts: (value, request) => {
        if (value === OTHER_VERBS) return this.#otherVerbs.accepts(request);
        return value === FORM_GATE
          ? this.#formGate.accepts(request)
          : this.#tableRoutes.accepts(value, request);
      },
    });
    fastify.addHook('onRoute', (options) => {
      const route = declared[declarationIndexOf(options) ?? -1];
      if (route === undefined) this.#owners.claim(options, undefined);
      else this.#adopt(route, options);
    });
  }

  /** Call once Nest has registered its routes. */
  finish(refuseDuplicates: boolean): void {
    for (const { declaration } of this.#unseen) {
      const message =
        'Its route did not reach Fastify as Nest built it. Look for a route of the host at the same path, or a plugin that replaces the config of routes.';
      throw new ConfigurationError([{ place: declaration.route.mapping.endpoint.place, message }]);
    }
    for (const { endpoint, verb, url } of this.#tableRoutes.hidden()) {
      const error = duplicateOfHost(endpoint.place, verb, url);
      if (refuseDuplicates) throw error;
      this.configuration.runtime.logger.warn(`${error.message} Until then, the application's own serves it.`);
    }
    this.fastify.route({
      ...this.#otherVerbs.options,
      preParsing: this.#parsing,
      preValidation: this.#rerouter.hook,
    });
    this.#formGate.open();
  }

  #adopt(route: DeclaredRoute, options: RouteOptions): void {
    const { configuration } = this;
    const { declaration } = route;
    const mounted = mount(route, options.url);
    // To Nest, all verbs include TRACE and WebDAV's, which no action serves.
    if (declaration.method === RequestMethod.ALL) options.method = [...VERBS];
    this.#unseen.delete(route);
    this.mounted.add(mounted);
    this.#formGate.note(declaration, options);
    if (declaration.kind === 'fixed') this.#owners.claim(options, declaration.route.mapping.endpoint.place);
    else if (!this.#tableRoutes.add(mounted, options)) return;
    else options.onRequest = [paramsHook(mounted)].concat(options.onRequest ?? []);
    options.preParsing = [this.#parsing].concat(options.preParsing ?? []);
    if (this.#rerouter.concerns(options))
      options.preValidation = [this.#rerouter.hook].concat(options.preValidation ?? []);
    const own: ActionRouteConfig = {
      configuration,
      mappingFor: (request) => mappingFor(route, request),
    };
    const open: ContextOpener = (request: FastifyRequest, reply: FastifyReply) =>
      exchangeOf(configuration.runtime, request, reply).open(own.mappingFor(request));
    options.config = { ...options.config, [ACTION_ROUTE]: own, [OPEN_CONTEXT]: open };
  }

  /** Before routing, so that middleware and hooks judge the same path as the router. */
  #dropSessionId(request: IncomingMessage): void {
    const { url } = request;
    if (url === undefined || !url.includes(';')) return;
    const clean = withoutSessionId(url);
    if (clean !== url && this.mounted.match(clean, request.method) !== undefined) request.url = clean;
  }
}
