import type { LocaleFormats } from '../formats/locale-formats.js';
import type { Invocation } from '../invocation/invocation.js';
import { pathIdentity } from '../request/path.js';
import type { SchemaViolation } from '../validation/schema-rules.js';
import type { Violation } from '../validation/walk.js';
import { schemaMessage, violationMessage } from '../validation/violation-message.js';
import { textFinder } from './field-labels.js';

/** Adds each error once, and none to a field that did not convert: its rules only judged the value that it had before. */
function reporter({ binder, messages }: Invocation): (path: string, message: () => string) => void {
  const unconverted = new Set([...(binder.failures?.keys() ?? [])].map(pathIdentity));
  return (path, message) => {
    if (unconverted.size > 0 && unconverted.has(pathIdentity(path))) return;
    const text = message();
    if (path === '') messages.addActionError(text);
    else if (messages.fieldErrors[path]?.includes(text) !== true) messages.addFieldError(path, text);
  };
}

/** Where messages come from: the bundles, and then the library's own translations. */
function wordingOf(invocation: Invocation): [Invocation['findText'] | undefined, LocaleFormats | undefined] {
  return [
    textFinder(invocation),
    invocation.endpoint.strict.translatedMessages ? invocation.formats : undefined,
  ];
}

export function reportViolations(violations: readonly Violation[], invocation: Invocation): void {
  if (violations.length === 0) return;
  const report = reporter(invocation);
  const wording = wordingOf(invocation);
  let sent: Set<string> | undefined;
  const wasSent = (path: string): boolean =>
    (sent ??= new Set(invocation.context.parameters.keys().map(pathIdentity))).has(pathIdentity(path));
  for (const violation of violations) {
    // An item that has a box of its own gets the error there. Any other leaves it with the list.
    const boxed = violation.items?.filter(([path]) => wasSent(path)) ?? [];
    for (const [path, value] of boxed)
      report(path, () =>
        violationMessage({ ...violation, path, args: { ...violation.args, value } }, ...wording),
      );
    if (boxed.length !== violation.items?.length)
      report(violation.path, () => violationMessage(violation, ...wording));
  }
}

export function reportSchemaViolations(violations: readonly SchemaViolation[], invocation: Invocation): void {
  if (violations.length === 0) return;
  const report = reporter(invocation);
  const wording = wordingOf(invocation);
  for (const violation of violations) report(violation.path, () => schemaMessage(violation, ...wording));
}
