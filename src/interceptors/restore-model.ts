import { INPUT } from '../action/result-names.js';
import { Snapshot } from '../binding/snapshot.js';
import type { Invocation } from '../invocation/invocation.js';

function wasRefused({ rejectedAs, result, exceptionMapped, messages, context }: Invocation): boolean {
  if (rejectedAs !== undefined || exceptionMapped) return true;
  return result === undefined ? context.failure !== undefined : result === INPUT && messages.hasErrors();
}

/**
 * Strict's `restoreModel`; call before anything is bound. The refused values are taken back only when the
 * session is saved, so the form that is shown again still has them.
 */
export function restoreModelIfRefused(invocation: Invocation): void {
  const { endpoint, context } = invocation;
  if (!endpoint.strict.restoreModel || context.existingSession?.hasLentObject !== true) return;
  if (invocation.snapshot === undefined) {
    const snapshot = (invocation.snapshot = new Snapshot());
    context.beforeCommit(() => void (wasRefused(invocation) && snapshot.restore()));
  }
  invocation.snapshot.add(invocation.roots);
}
