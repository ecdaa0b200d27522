import type { Logger } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { ActionValidator } from '../action/action-validator.js';
import type { Limits } from '../action/limits.js';
import type { Scope } from '../action/scope.js';
import type { StrictRules } from '../action/strict.js';
import type { BindingPlans } from '../binding/plans.js';
import type { TargetCache } from '../binding/target-cache.js';
import type { Registry } from '../expression/nodes.js';
import type { Locales } from '../i18n/locales.js';
import type { Translator } from '../i18n/translator.js';
import type { SessionConfig } from '../store/request-session.js';
import type { Endpoint, ActionMapping } from './endpoint.js';
import type { InFlight } from './in-flight.js';
import type { Injected } from './injected.js';
import type { Invocation } from './invocation.js';
import type { Links } from '../routing/links.js';

/** Injects a function that gives the Runtime, which exists once Nest has configured its modules. */
export const RUNTIME = Symbol('Runtime');
/** In the config of each Fastify route that serves an action. */
export const ACTION_ROUTE = Symbol('action route');

/** What all requests of one application share. */
export interface Runtime {
  /** The application's own option. What holds for a request is in its endpoint. */
  readonly strict: StrictRules | undefined;
  readonly devMode: boolean;
  readonly ambientContext: boolean;
  readonly statuses: ReadonlyMap<string, number>;
  readonly allowedRedirectHosts: readonly RegExp[];
  readonly limits: Limits;
  readonly uploadDirectory: string;
  readonly replayWaitMs: number;
  readonly sessions: SessionConfig;
  readonly application: Scope;
  /** The charset of a form that names none. */
  readonly requestEncoding: string | undefined;
  readonly locales: Locales;
  readonly translator: Translator;
  readonly registry: Registry;
  readonly plans: BindingPlans;
  readonly validators: ActionValidator[];
  readonly targets: TargetCache;
  readonly injected: Injected;
  readonly links: Links;
  readonly inFlight: InFlight;
  readonly logger: Logger;
  /** Told of the last invocation of each request, when its work is over. */
  readonly observers: Set<(invocation: Invocation) => void>;

  /** Of actions that share the name, it gives the one for the verb, or else the first. */
  findAction(namespace: string, name: string, method?: string, verb?: string): ActionMapping | undefined;
  /** The label that the endpoint's views have written out for a field, named without indexes. */
  viewLabel(endpoint: Endpoint, field: string): string | undefined;
  /** Throws unless the endpoint's Nest guards, and the global ones, let the request in. */
  checkGuards(endpoint: Endpoint, request: FastifyRequest, reply: FastifyReply): Promise<void>;
}
