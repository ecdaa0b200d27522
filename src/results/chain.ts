import { limitExceeded } from '../action/limits.js';
import type { ActionMapping } from '../invocation/endpoint.js';
import type { Invocation } from '../invocation/invocation.js';
import { joinPath } from '../routing/links.js';
import { runAction } from '../invocation/run-action.js';
import { RequestRefusedError } from '../support/errors.js';
import { actionTarget } from './action-target.js';
import type { ResultCompiler } from './result-context.js';

function assertNoLoop(last: Invocation, next: ActionMapping): void {
  const trail: ActionMapping[] = [];
  for (let step: Invocation | undefined = last; step !== undefined; step = step.previous)
    trail.unshift(step.mapping);
  if (trail.some(({ endpoint, name }) => endpoint === next.endpoint && name === next.name)) {
    const names = [...trail, next].map(({ namespace, name }) => joinPath(namespace, name));
    throw new Error(`${last.endpoint.place}: the chain is a loop: ${names.join(' -> ')}.`);
  }
  const { limits } = last.runtime;
  if (trail.length >= limits.chainDepth)
    throw limitExceeded(limits, 'chainDepth', 'The chain of actions is too long');
}

export const compileChain: ResultCompiler = (params, site) => {
  const { description, address } = actionTarget(params, site, 'chain');
  return {
    description: `chain ${description}`,
    mayStream: true,
    async execute(invocation) {
      const { runtime, context } = invocation;
      const { namespace, name, method } = address(invocation);
      const next = runtime.findAction(namespace, name, method, context.incoming.method);
      if (next === undefined) throw new RequestRefusedError('E_NO_ACTION', 'The chain leads to no action.');
      assertNoLoop(invocation, next);
      // Guards that read route parameters must see the target's.
      if (next.variables !== undefined)
        context.incoming.params = { ...(context.incoming.params as object), ...next.variables };
      await runtime.checkGuards(next.endpoint, context.incoming, context.http.reply);
      return context.answered ? undefined : runAction(context, next);
    },
  };
};
