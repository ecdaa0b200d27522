import type { Runtime } from '../invocation/runtime.js';
import type { ActionTable } from '../routing/action-table.js';
import { joinPath } from '../routing/links.js';
import { suggest } from '../support/text.js';
import type { ActionConfig } from './action-config.js';
import type { Problems } from './problems.js';
import type { Reference } from './result-builder.js';

/** A link may be meant for a route of the host, so only a chain to nowhere is an error. */
export function checkReference(
  { place, kind, namespace, name, method }: Reference,
  table: ActionTable<ActionConfig>,
  runtime: Runtime,
  problems: Problems,
): void {
  const path = joinPath(namespace, method ? `${name}!${method}` : name);
  const target = problems.check(place, () => runtime.findAction(namespace, name, method));
  if (target === undefined) {
    const known = table.namespace(namespace)?.actions.map((action) => action.name) ?? [];
    const remedy = known.includes(name.split('!')[0]!)
      ? 'List the method in its allowedMethods.'
      : suggest(name, known);
    problems[kind === 'chain' ? 'error' : 'warn'](
      place,
      `It leads to ${path}, which is no action. ${remedy}`,
    );
  } else if (
    kind === 'link' &&
    method &&
    !table.rules.dynamicMethodInvocation &&
    target.endpoint.name === name
  ) {
    problems.warn(place, `It leads to ${path}, which is served only with dynamicMethodInvocation.`);
  }
}
