import fastifyStatic from '@fastify/static';
import { Inject, Injectable, type OnApplicationBootstrap, type Type } from '@nestjs/common';
import { HttpAdapterHost, ModuleRef } from '@nestjs/core';
import type { FastifyInstance } from 'fastify';
import type { ActionInvocation } from '../../action/action-invocation.js';
import type { ResultType } from '../../action/result-type.js';
import { RUNTIME, type Runtime } from '../../invocation/runtime.js';
import { RequestRefusedError } from '../../support/errors.js';
import { Gate } from './gate.js';
import { addWebHooks, type Container } from './web-hooks.js';

export interface StartUp {
  /** Called as Nest builds the providers, when the application's own logger is in place. */
  announce(): void;
  /** Called once the actions are compiled. What it throws stops start-up. */
  verify(runtime: Runtime): void;
}

/**
 * The result type that sends a static file, and with it the container's hooks. Nest builds result types as
 * providers, so both come with `packages` and are not lost when an application sets its own `imports`.
 */
export function containerProvider(container: Container, startUp: StartUp): Type<ResultType> {
  @Injectable()
  class StrutsContainer implements ResultType, OnApplicationBootstrap {
    constructor(
      @Inject(HttpAdapterHost) private readonly host: HttpAdapterHost,
      @Inject(ModuleRef) private readonly moduleRef: ModuleRef,
      @Inject(RUNTIME) private readonly runtime: () => Runtime,
    ) {
      startUp.announce();
    }

    /** Late, so as to come after a host that registers @fastify/static itself. */
    async onApplicationBootstrap(): Promise<void> {
      startUp.verify(this.runtime());
      const fastify = this.host.httpAdapter?.getInstance<FastifyInstance>();
      if (fastify === undefined) return;
      void fastify.register(fastifyStatic, (parent) => ({
        serve: false as const,
        decorateReply: !parent.hasReplyDecorator('sendFile'),
      }));
      const filters = await Promise.all(
        container.filters.map(async ({ class: type, urlPatterns }) => ({
          filter: await this.moduleRef.create(type),
          urlPatterns,
        })),
      );
      const realm = container.realm && (await this.moduleRef.create(container.realm));
      addWebHooks(fastify, container, new Gate(container, filters, realm, this.runtime()), this.runtime());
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
