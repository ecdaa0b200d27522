import { AsyncLocalStorage } from 'node:async_hooks';
import type { ArgumentsHost } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { MaybePromise } from '../support/maybe-promise.js';
import type { Scope, Session } from './scope.js';

/** The values of the route, the query and the body, by name. */
export interface ActionParameters {
  /** The first value. */
  get(name: string): string | undefined;
  getAll(name: string): readonly string[];
  set(name: string, value: string | readonly string[]): void;
  has(name: string): boolean;
  delete(name: string): void;
  keys(): string[];
}

/** The objects that views and expressions read from, searched from the top. */
export interface ValueStack {
  push(value: unknown): void;
  pop(): unknown;
  peek(): unknown;
  /** The property of the highest object that has it, or else the variable. */
  get(name: string): unknown;
  /** Sets a variable, which expressions read as `#name`. */
  set(name: string, value: unknown): void;
}

/** @internal */
export const ambientContext = new AsyncLocalStorage<ActionContext>();

/**
 * The key, in the config of an action's route, of its `ContextOpener`.
 * @internal
 */
export const OPEN_CONTEXT = Symbol('openContext');

/** @internal */
export type ContextOpener = (request: FastifyRequest, reply: FastifyReply) => MaybePromise<ActionContext>;

/** The request as an action sees it: the argument of action methods, `prepare*` and `validate*`. */
export abstract class ActionContext {
  abstract readonly parameters: ActionParameters;
  abstract readonly request: Scope;
  abstract readonly session: Session;
  /** Shared by all requests of this process, and not with other servers. */
  abstract readonly application: Scope;
  abstract readonly stack: ValueStack;
  /** A BCP 47 tag such as `zh-CN`. Setting it changes this request only. */
  abstract locale: string;
  abstract readonly http: { readonly request: FastifyRequest; readonly reply: FastifyReply };

  /** The locale of the page's texts, for `<html lang>`. */
  get lang(): string {
    return this.locale;
  }

  /**
   * The context for a guard, a filter or a Nest interceptor of an action. It is the one that the action
   * gets, and what is written to its session is saved with the reply, whoever sends that.
   *
   * @example const { session } = await ActionContext.of(executionContext);
   */
  static async of(host: ArgumentsHost): Promise<ActionContext> {
    const http = host.getType() === 'http' ? host.switchToHttp() : undefined;
    const request = http?.getRequest<FastifyRequest>();
    const config = request?.routeOptions?.config as { [OPEN_CONTEXT]?: ContextOpener } | undefined;
    const open = config?.[OPEN_CONTEXT];
    if (open !== undefined) return open(request!, http!.getResponse());
    throw new Error(
      'ActionContext.of() works for a request that is routed to an action, and this one is not. ' +
        'Put the guard or filter on the action, or leave other routes alone in it.',
    );
  }

  /** The context of the running request. Needs the option `ambientContext: true`. */
  static current(): ActionContext {
    const context = ambientContext.getStore();
    if (context !== undefined) return context;
    throw new Error(
      'ActionContext.current() found no context. Set the option ambientContext: true and call it ' +
        'while an action runs, or use the context that action methods get as their argument.',
    );
  }
}
