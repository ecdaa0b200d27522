import { firstStep } from '../request/path.js';
import type { Bag } from '../support/classes.js';
import type { Invocation } from './invocation.js';

/**
 * A loaded model may have a property that only the action binds, such as an entity's `lines`. The model is higher
 * on the value stack, so a refused form would show what was loaded. This puts what was edited above it.
 */
export function uncoverEdits(invocation: Invocation): void {
  const [model, action] = invocation.roots;
  if (action === undefined) return;
  const { object, plan, property } = model!;
  const { parameters } = invocation.context;
  const hidden = [...action.plan.fields.keys()].filter(
    (name) =>
      name in object &&
      name !== property?.name &&
      !plan.fields.has(name) &&
      invocation.mapping.variables?.[name] === undefined &&
      parameters.keys().some((sent) => firstStep(sent) === name),
  );
  if (hidden.length === 0) return;
  invocation.valueStack.push(Object.fromEntries(hidden.map((name) => [name, (action.object as Bag)[name]])));
}
