import fastifyStatic from '@fastify/static';
import { Inject, Injectable, type OnApplicationBootstrap, type Type } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance } from 'fastify';
import type { ActionInvocation } from '../../action/action-invocation.js';
import type { ResultType } from '../../action/result-type.js';
import { RUNTIME, type Runtime } from '../../invocation/runtime.js';
import { RequestRefusedError } from '../../support/errors.js';
import { addWebHooks, type Container } from './web-hooks.js';

/**
 * The result type that sends a static file, and with it the container's hooks. Nest builds result types as
 * providers, so both come with `packages` and are not lost when an application sets its own `imports`.
 *
 * @param announce Called as Nest builds it, when the application's own logger is in place.
 */
export function containerProvider(container: Container, announce: () => void): Type<ResultType> {
  @Injectable()
  class StrutsContainer implements ResultType, OnApplicationBootstrap {
    constructor(
      @Inject(HttpAdapterHost) private readonly host: HttpAdapterHost,
      @Inject(RUNTIME) private readonly runtime: () => Runtime,
    ) {
      announce();
    }

    /** Late, so as to come after a host that registers @fastify/static itself. */
    onApplicationBootstrap(): void {
      const fastify = this.host.httpAdapter?.getInstance<FastifyInstance>();
      if (fastify === undefined) return;
      void fastify.register(fastifyStatic, (parent) => ({
        serve: false as const,
        decorateReply: !parent.hasReplyDecorator('sendFile'),
      }));
      addWebHooks(fastify, container, this.runtime());
    }

    async execute({ context }: ActionInvocation, params: Readonly<Record<string, unknown>>): Promise<void> {
      const file = String(params.location).replace(/^\/+/, '');
      if (!(await container.files.has(file, params.hidden === true)))
        throw new RequestRefusedError('E_NO_VIEW', 'There is no such page.');
      await container.files.send(context.http.reply, file, params.contentType as string | undefined);
    }
  }
  return StrutsContainer;
}
