import { Scope, type InjectionToken } from '@nestjs/common';
import { ContextIdFactory, type ContextId, type ModuleRef } from '@nestjs/core';
import type { FastifyRequest } from 'fastify';
import { remember } from '../support/memo.js';

const contextIds = new WeakMap<FastifyRequest, ContextId>();

/** Nest's own id if it has given the request one, so that guards and actions share request-scoped providers. */
function contextIdOf(request: FastifyRequest, moduleRef: ModuleRef): ContextId {
  return remember(contextIds, request, () => {
    const id = ContextIdFactory.getByRequest(request);
    if (id !== ContextIdFactory.getByRequest(request)) moduleRef.registerRequestByContextId(request, id);
    return id;
  });
}

export function isSingleton(moduleRef: ModuleRef, token: InjectionToken): boolean {
  try {
    moduleRef.get(token, { strict: true });
    return true;
  } catch (error) {
    if (moduleRef.introspect(token as symbol).scope === Scope.DEFAULT) throw error;
    return false;
  }
}

export function resolveFor<T>(
  request: FastifyRequest,
  moduleRef: ModuleRef,
  token: InjectionToken,
  strict = true,
): Promise<T> {
  return moduleRef.resolve(token, contextIdOf(request, moduleRef), { strict }) as Promise<T>;
}
