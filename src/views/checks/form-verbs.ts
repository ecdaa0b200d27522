import { servesVerb } from '../../routing/namespace.js';
import { quote } from '../../support/text.js';
import { verbsFor } from '../tags/form-target.js';
import { actionsAt, destinationOf } from './forms.js';
import type { KnownAction } from './known-action.js';
import type { Mistake } from './mistake.js';
import { optionOf, type TagCall } from './tag-call.js';
import type { TagScope } from './tag-checks.js';

/** Undefined for a method that is computed, or that sends nothing. */
function verbsOf(method: unknown): readonly string[] | undefined {
  if (method !== undefined && (typeof method !== 'string' || /^dialog$/i.test(method))) return undefined;
  return verbsFor(method);
}

function buttonVerbs(button: TagCall, form: TagCall): readonly string[] | undefined {
  const own = optionOf(button, 'formmethod');
  const verbs = verbsOf(own ?? optionOf(form, 'method'));
  if (own !== undefined || verbs === undefined || verbs[0] === 'GET') return verbs;
  return [...verbs, ...verbsFor(undefined)];
}

/** Whether the button leaves both the address and the method to its form. */
export function followsForm(button: TagCall, scope: TagScope): boolean {
  return destinationOf(button, scope).length === 0 && optionOf(button, 'formmethod') === undefined;
}

/**
 * A form, or one of its buttons, that would get a 405.
 * @param own The actions that show the page.
 */
export function unservedVerb(
  call: TagCall,
  form: TagCall,
  own: readonly KnownAction[],
  scope: TagScope,
): Mistake[] {
  const verbs = call === form ? verbsOf(optionOf(form, 'method')) : buttonVerbs(call, form);
  const sender =
    optionOf(call, 'action') === undefined && destinationOf(call, scope) !== 'unknown' ? form : call;
  const actions = actionsAt([destinationOf(sender, scope)], own, scope) ?? [];
  if (verbs === undefined || actions.length === 0) return [];
  const written = optionOf(sender, 'action');
  // Another pattern may take the same URL with that verb.
  const serves = ({ endpoint, namespace }: KnownAction, verb: string): boolean => {
    const name = typeof written === 'string' ? written : endpoint.name;
    const found = scope.catalog.runtime.findAction(namespace, name, undefined, verb)?.endpoint;
    return servesVerb(endpoint, verb) || (found !== undefined && servesVerb(found, verb));
  };
  if (actions.some((action) => verbs.some((verb) => serves(action, verb)))) return [];
  const taken = new Set(actions.flatMap(({ endpoint }) => endpoint.verbs ?? []));
  taken.delete('HEAD');
  const [what, option] = call === form ? ['form', 'method'] : ['button', 'formmethod'];
  return [
    {
      problem: `This ${what} is sent as ${verbs[0]}, which its action does not take.`,
      remedy: () =>
        `${quote(actions[0]!.endpoint.name)} takes ${[...taken].join(', ')}. Name another action, set ${option}, or add ${verbs[0]} to its verbs. ` +
        'For a route that is no action, give a path that starts with "/".',
    },
  ];
}
