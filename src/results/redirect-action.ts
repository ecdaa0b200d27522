import { actionTarget } from './action-target.js';
import { redirectResult } from './redirect.js';
import type { ResultCompiler } from './result-context.js';

export const compileRedirectAction: ResultCompiler = (params, site) => {
  const { description, address } = actionTarget(params, site, 'link');
  return redirectResult(params, `redirectAction ${description}`, (invocation, pairs, anchor) =>
    site.runtime.links.action(address(invocation), pairs, anchor),
  );
};
