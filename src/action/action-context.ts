import { AsyncLocalStorage } from 'node:async_hooks';
import type { FastifyReply, FastifyRequest } from 'fastify';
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
