import type { Invocation } from '../invocation/invocation.js';
import { fillVariables } from '../routing/name-pattern.js';
import type { Bag } from '../support/classes.js';
import { actionTarget } from './action-target.js';
import { contextChoice, redirectResult } from './redirect.js';
import type { ResultCompiler, ResultParams } from './result-context.js';

/** The target's variables that are written as `id: '${id}'`, as a resource's are. */
function namesakes(params: ResultParams): ReadonlySet<string> {
  const written = params.record('params');
  const names = new Set<string>();
  fillVariables(params.required('actionName'), (name) => {
    if (written[name] === `\${${name}}`) names.add(name);
    return name;
  });
  return names;
}

/** A model's unset `id` hides the action's, and an action may have none. An empty segment would lead nowhere. */
function hiddenValue(invocation: Invocation, name: string): string {
  const value = (invocation.action as Bag)[name] ?? invocation.mapping.variables?.[name];
  return invocation.display(value, 'portable');
}

export const compileRedirectAction: ResultCompiler = (params, site) => {
  const { description, address } = actionTarget(params, site, 'link');
  const placed = contextChoice(params, site);
  const variables = namesakes(params);
  return redirectResult(params, `redirectAction ${description}`, (invocation, pairs, anchor) => {
    const filled = pairs.map(
      ([name, text]) =>
        [name, text === '' && variables.has(name) ? hiddenValue(invocation, name) : text] as const,
    );
    return placed(site.runtime.links.action(address(invocation), filled, anchor));
  });
};
