import type { Invocation } from '../invocation/invocation.js';
import { unwrap } from '../invocation/interceptor-stack.js';
import { callMethod, hasMethod } from '../support/classes.js';
import { inTurn, type MaybePromise } from '../support/maybe-promise.js';
import { capitalize } from '../support/text.js';
import type { InterceptorSite } from './interceptor-site.js';

/** `prepareSave`, or failing that `prepareDoSave`, and then `prepare` itself: those that the class has. */
export function lifecycleMethods(
  { type, method }: InterceptorSite,
  prefix: string,
  general: boolean,
  doFormFirst = false,
): string[] {
  const forms = [prefix, `${prefix}Do`].map((start) => start + capitalize(method));
  const specific = (doFormFirst ? forms.reverse() : forms).find((name) => hasMethod(type, name));
  return [specific, general && hasMethod(type, prefix) ? prefix : undefined].filter(
    (name) => name !== undefined,
  );
}

export function callInTurn(methods: readonly string[], { action, context }: Invocation): MaybePromise<void> {
  return inTurn(methods, (method) => unwrap(callMethod(action, method, context)));
}
