import { savingActionOf } from '../tags/saving-action.js';
import type { KnownAction } from './known-action.js';
import { optionOf, optionsOf, type TagCall } from './tag-call.js';
import { targetsOf, type TagScope } from './tag-checks.js';

/** Attributes with which a script or the browser sends the form to an address of their own. */
const OWN_ADDRESS = /(?:^|\s)(?:formaction|(?:data-)?hx-(?:get|post|put|patch|delete))\b/i;

/** Where a form or a button sends the fields: to actions, back to the page's own, or to somewhere unknown. */
export type Destination = readonly KnownAction[] | 'self' | 'unknown';

export function destinationOf(call: TagCall, scope: TagScope): Destination {
  if (Object.keys(optionsOf(call)).some((key) => OWN_ADDRESS.test(key))) return 'unknown';
  if (optionOf(call, 'action') === undefined) {
    if (call.tag !== 'form') return [];
    return optionOf(call, 'namespace') === undefined ? 'self' : 'unknown';
  }
  const targets = targetsOf(call, scope) ?? [];
  return targets.length === 0 ? 'unknown' : targets;
}

/** For a `<form` that is written by hand, of which the markup may be only the start. */
export function destinationOfMarkup(markup: string): Destination {
  return markup.endsWith('>') && !/\saction\s*=/i.test(markup) && !OWN_ADDRESS.test(markup)
    ? 'self'
    : 'unknown';
}

/** @param own The actions that show the page. Undefined when a field may go to a stranger. */
export function actionsAt(
  destinations: readonly Destination[],
  own: readonly KnownAction[],
  { catalog }: TagScope,
): KnownAction[] | undefined {
  if (destinations.includes('unknown')) return undefined;
  const sameAddress = (): KnownAction[] =>
    own.flatMap((action) => {
      const { namespace, endpoint } = action;
      return [
        action,
        ...catalog.at(namespace, savingActionOf(catalog.runtime, namespace, endpoint) ?? endpoint.name),
      ];
    });
  return [...new Set(destinations.flatMap((each) => (typeof each === 'string' ? sameAddress() : each)))];
}
