import { ForbiddenException, type CanActivate, type Type } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { ExecutionHost } from '../invocation/execution-host.js';
import type { Runtime } from '../invocation/runtime.js';
import { unwrap } from '../invocation/interceptor-stack.js';
import { GUARDS_METADATA } from '../support/nest-internals.js';
import { decoratedParameters } from './controllers.js';
import type { Features } from './feature.js';
import { resolveFor } from './request-scope.js';

/** A chain stays inside one Nest route, so the target's guards are run here, in Nest's order. */
export function chainGuards(features: Features, config: ApplicationConfig): Runtime['checkGuards'] {
  return async (endpoint, request, reply) => {
    if (decoratedParameters(endpoint.type, endpoint.method) !== undefined) {
      throw new Error(
        `${endpoint.place}: ${endpoint.type.name}.${endpoint.method} has decorated parameters, which Nest fills only for its own route. Redirect to it, or read the context instead.`,
      );
    }
    const host = new ExecutionHost(endpoint, () => ({ request, reply }));
    const { moduleRef } = features.hostOf(endpoint.type, endpoint.packageName);
    const declared = [host.getClass(), host.getHandler()].flatMap(
      (target) =>
        (Reflect.getMetadata(GUARDS_METADATA, target) as (CanActivate | Type<CanActivate>)[] | undefined) ??
        [],
    );
    const guards = [
      ...config.getGlobalGuards(),
      ...(await Promise.all(
        config
          .getGlobalRequestGuards()
          .map(({ token }) => resolveFor<CanActivate>(request, moduleRef, token, false)),
      )),
      ...(await Promise.all(
        declared.map(async (guard) =>
          typeof guard === 'function' ? resolveFor<CanActivate>(request, moduleRef, guard) : guard,
        ),
      )),
    ];
    for (const guard of guards) {
      if (!(await unwrap(guard.canActivate(host)))) throw new ForbiddenException('Forbidden resource');
    }
  };
}
