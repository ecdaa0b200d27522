import type { IncomingMessage } from 'node:http';
import { NotFoundException } from '@nestjs/common';
import type { RouteOptions } from 'fastify';
import { VERBS } from '../action/decorators.js';
import { mappingOf } from '../compiler/routes.js';
import { exchangeOf } from '../invocation/exchange.js';
import type { Runtime } from '../invocation/runtime.js';
import { refuseVerb } from '../invocation/serve.js';
import { servesVerb } from '../routing/namespace.js';
import type { MountedRoutes } from './mounted-routes.js';
import { isRerouted } from './rerouter.js';
import { TABLE_CONSTRAINT } from './route-handlers.js';

export const OTHER_VERBS = 'other verbs';

/**
 * Answers 405 where an action's URL is asked for with a verb that nothing serves. It has the lowest
 * priority and runs no action, but a form that names another verb or method is rerouted from here.
 */
export class OtherVerbsRoute {
  constructor(
    private readonly runtime: Runtime,
    private readonly mounted: MountedRoutes,
  ) {}

  get options(): RouteOptions {
    return {
      method: [...VERBS],
      url: '/*',
      constraints: { [TABLE_CONSTRAINT]: OTHER_VERBS },
      handler: (incoming, reply) => {
        const verbs = VERBS.filter((verb) => {
          const match = this.mounted.match(incoming.url, verb);
          return match !== undefined && servesVerb(match.action, verb);
        });
        if (verbs.length === 0 || verbs.some((verb) => verb === incoming.method))
          throw new NotFoundException(`Cannot ${incoming.method} ${incoming.url}`);
        throw refuseVerb(exchangeOf(this.runtime, incoming, reply), verbs);
      },
    };
  }

  accepts(request: IncomingMessage): boolean {
    if (isRerouted(request)) return true;
    const { url, method } = request;
    const match = this.mounted.match(url!, method);
    if (match === undefined) return false;
    const chosenByParameter = this.mounted.table.rules.dynamicMethodInvocation && match.method === undefined;
    if (mappingOf(match) === undefined) return chosenByParameter;
    return !servesVerb(match.action, method);
  }
}
