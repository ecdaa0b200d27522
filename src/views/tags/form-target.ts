import type { Endpoint } from '../../invocation/endpoint.js';
import type { Invocation } from '../../invocation/invocation.js';
import { servesVerb } from '../../routing/namespace.js';
import { splitAction } from './action-reference.js';

const ADDRESS = /^(?:\/|https?:)/;
const OWN_SITE = /^\/(?![/\\\s])/;
const SAFE_VERBS = new Set(['GET', 'DIALOG']);
/** A form is never taken to delete unless it says so. */
const EDITING_VERBS = ['PUT', 'PATCH'];

/** Where a form, or one of its buttons, sends the fields. */
export interface FormTarget {
  readonly namespace: string;
  /** Undefined for an address. */
  readonly actionName: string | undefined;
  readonly endpoint: Endpoint | undefined;
  readonly verb: string;
  readonly needsToken: boolean;
}

export function isAddress(action: string | undefined): action is string {
  return action !== undefined && ADDRESS.test(action);
}

/** Browsers know only GET and POST, so these go as a POST with `_method`. */
export function isTunnelled(verb: string): boolean {
  return verb === 'PUT' || verb === 'PATCH' || verb === 'DELETE';
}

interface Reference {
  readonly action?: string | undefined;
  readonly namespace?: string | undefined;
  /** Of the action's class. */
  readonly method?: string | undefined;
}

/** @param verbs Those that would do, the best first. */
export function formTarget(
  invocation: Invocation,
  reference: Reference,
  verbs: readonly string[],
): FormTarget {
  const { runtime } = invocation;
  const { action, namespace = invocation.namespace, method } = reference;
  const actionName = isAddress(action)
    ? undefined
    : action === undefined
      ? invocation.name
      : splitAction(invocation, namespace, action).name;
  let [verb, endpoint] = [verbs[0]!, undefined as Endpoint | undefined];
  for (const each of actionName === undefined ? [] : verbs) {
    const found = runtime.findAction(namespace, actionName!, method, each)?.endpoint;
    endpoint ??= found;
    if (found === undefined || !servesVerb(found, each)) continue;
    [verb, endpoint] = [each, found];
    break;
  }
  // A token is a secret, and must not go to another site.
  const rules =
    endpoint?.strict ?? (isAddress(action) && !OWN_SITE.test(action) ? undefined : runtime.strict);
  return {
    namespace,
    actionName,
    endpoint,
    verb,
    needsToken: rules?.token === true && !SAFE_VERBS.has(verb),
  };
}

const WITHOUT_METHOD = ['POST', ...EDITING_VERBS];

/** The verbs that a form may use, given its `method`. */
export function verbsFor(method: string | undefined): readonly string[] {
  return method === undefined ? WITHOUT_METHOD : [method.toUpperCase()];
}
