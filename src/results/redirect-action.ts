import { actionTarget } from './action-target.js';
import { contextChoice, redirectResult } from './redirect.js';
import type { ResultCompiler } from './result-context.js';

export const compileRedirectAction: ResultCompiler = (params, site) => {
  const { description, address } = actionTarget(params, site, 'link');
  const placed = contextChoice(params, site);
  return redirectResult(params, `redirectAction ${description}`, (invocation, pairs, anchor) =>
    placed(site.runtime.links.action(address(invocation), pairs, anchor)),
  );
};
