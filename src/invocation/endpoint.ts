import type { NestInterceptor, Type } from '@nestjs/common';
import type { Verb } from '../action/decorators.js';
import type { StrictRules } from '../action/strict.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import type { Validator } from '../validation/validator.js';
import type { FastifyRequest } from 'fastify';
import type { Invocation } from './invocation.js';

/** Gets something from Nest's container; only what is request-scoped has to be waited for. */
export type Provide<T> = (request: FastifyRequest) => MaybePromise<T>;

export interface StackedInterceptor {
  readonly name: string;
  readonly interceptor: NestInterceptor | Provide<NestInterceptor>;
  /** The whole of its work, for an interceptor that only acts on the way in. */
  readonly step: ((invocation: Invocation) => MaybePromise<string | void>) | undefined;
}

export interface Result {
  /** For the route listing, such as `redirect /orders`. */
  readonly description: string;
  readonly redirects?: boolean;
  /** Its body may be more than text or plain data. */
  readonly mayStream?: boolean;
  /** It sends the whole action unless that has a model. */
  readonly needsModel?: boolean;
  /** Sets the status and the headers, and gives the body. */
  execute(invocation: Invocation): MaybePromise<unknown>;
}

/** The name of the result that an error is mapped to. */
export type ExceptionMapper = (error: unknown, invocation: Invocation) => string | undefined;

/** One method of one action, with everything about it decided. */
export interface Endpoint {
  /** The package and action, or the file and line, for messages. */
  readonly place: string;
  readonly packageName: string;
  readonly namespace: string;
  /** As it was declared, so possibly a pattern. */
  readonly name: string;
  readonly type: Type<object>;
  readonly method: string;
  readonly verbs: readonly Verb[] | undefined;
  readonly strict: StrictRules;
  readonly acceptsFiles: boolean;
  readonly validator: Validator;
  readonly interceptorStack: readonly StackedInterceptor[];
  readonly results: ReadonlyMap<string, Result>;
  /** Absent when the stack has no exception interceptor with work to do. */
  readonly mapException: ExceptionMapper | undefined;
  /** The classes that its exception mappings name. */
  readonly exceptionTypes: readonly (abstract new (...args: never[]) => unknown)[];
  readonly createAction: Provide<object>;
}

/** An endpoint as one request reached it. */
export interface ActionMapping {
  readonly endpoint: Endpoint;
  readonly namespace: string;
  readonly name: string;
  /** `{0}` to `{9}`. */
  readonly captures: readonly string[];
  readonly variables: Readonly<Record<string, string>> | undefined;
}
