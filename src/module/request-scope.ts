import { Scope, type InjectionToken } from '@nestjs/common';
import { ContextIdFactory, type ContextId, type ModuleRef } from '@nestjs/core';
import type { FastifyRequest } from 'fastify';
import { contextIdOn, setContextId } from '../support/nest-internals.js';

/** The request's one id, given as Nest gives it for a request-scoped controller. */
export function contextIdOf(request: FastifyRequest, moduleRef: ModuleRef): ContextId {
  let contextId = contextIdOn(request);
  if (contextId !== undefined) return contextId;
  contextId = ContextIdFactory.getByRequest(request);
  setContextId(request, contextId);
  moduleRef.registerRequestByContextId(Object.assign(request, contextId.payload), contextId);
  return contextId;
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

/** Undefined where no module provides it. */
export function scopeOf(moduleRef: ModuleRef, token: InjectionToken): Scope | undefined {
  const target = (token as { forwardRef?(): InjectionToken }).forwardRef?.() ?? token;
  try {
    return moduleRef.introspect(target as symbol).scope;
  } catch {
    return undefined;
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
