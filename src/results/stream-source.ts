import { Readable } from 'node:stream';
import type { Invocation } from '../invocation/invocation.js';
import { isObject } from '../support/classes.js';

const ignore = (): void => {};

/** An error with no listener ends the process. The result finds it later, in `errored`. */
function takeCharge(source: unknown, invocation: Invocation): void {
  if (source instanceof Promise) source.then((value) => takeCharge(value, invocation)).catch(ignore);
  if (!(source instanceof Readable) || source.listeners('error').includes(ignore)) return;
  source.on('error', ignore);
  // The result of a method that runs in the background is sent by a later request.
  if (invocation.aroundMethod === undefined) invocation.context.onEnd(() => source.destroy());
}

/** No getter is called, since it might open a second stream. */
function storedAt(root: unknown, path: readonly string[]): unknown {
  return path.reduce(
    (holder, name) => (isObject(holder) ? Object.getOwnPropertyDescriptor(holder, name)?.value : undefined),
    root,
  );
}

/** The action may go on waiting, or throw, after it has opened the stream. */
function watchAssignments(name: string, invocation: Invocation): void {
  const field = Object.getOwnPropertyDescriptor(invocation.action, name);
  if (field?.writable !== true || field.configurable !== true) return;
  let source: unknown = field.value;
  takeCharge(source, invocation);
  Object.defineProperty(invocation.action, name, {
    get: () => source,
    set(value: unknown) {
      source = value;
      takeCharge(value, invocation);
    },
  });
}

/** Hears the errors of the stream at `inputName` before the result runs, and closes it even if that never does. */
export function sourceWatcher(inputName: string): (invocation: Invocation) => void {
  const path = inputName.split('.');
  return (invocation) => {
    if (path.length === 1) watchAssignments(inputName, invocation);
    invocation.addPreResultListener(() => {
      for (const root of [invocation.model, invocation.action]) takeCharge(storedAt(root, path), invocation);
    });
  };
}
