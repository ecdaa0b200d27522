import type { ExecutionContext, Type } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Endpoint } from './endpoint.js';
import type { Invocation } from './invocation.js';

type HttpHost = ReturnType<ExecutionContext['switchToHttp']>;

function onlyHttp(): never {
  throw new Error('An action runs in an HTTP context. Use switchToHttp().');
}

/** Nest's view of the call. The class and the handler are the action's, so `Reflector` finds its metadata. */
export class ExecutionHost implements ExecutionContext, HttpHost {
  constructor(
    private readonly endpoint: Endpoint,
    private readonly http: () => { request: FastifyRequest; reply: FastifyReply },
    readonly invocation?: Invocation,
  ) {}

  getClass<T>(): Type<T> {
    return this.endpoint.type as Type<T>;
  }

  getHandler(): () => unknown {
    return (this.endpoint.type.prototype as Record<string, () => unknown>)[this.endpoint.method]!;
  }

  getType<T extends string>(): T {
    return 'http' as T;
  }

  getArgs<T extends unknown[]>(): T {
    const { request, reply } = this.http();
    return [request, reply, undefined] as T;
  }

  getArgByIndex<T>(index: number): T {
    return this.getArgs()[index] as T;
  }

  switchToHttp(): HttpHost {
    return this;
  }

  getRequest<T>(): T {
    return (this.invocation?.context.incoming ?? this.http().request) as T;
  }

  getResponse<T>(): T {
    return this.http().reply as T;
  }

  getNext<T>(): T {
    return undefined as T;
  }

  switchToRpc(): never {
    return onlyHttp();
  }

  switchToWs(): never {
    return onlyHttp();
  }
}
