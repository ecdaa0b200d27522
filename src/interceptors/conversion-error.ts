import { ActionSupport } from '../action/action-support.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { withoutIndexes } from '../request/path.js';
import { classOf } from '../support/classes.js';

/** As in Struts, a plain class just runs. One with rules has asked for its input to be checked. */
function holdsErrors({ action, subjects, endpoint }: Invocation): boolean {
  return (
    action instanceof ActionSupport ||
    subjects.some((subject) => endpoint.validator.rulesOf(classOf(subject) ?? Object).size > 0)
  );
}

/** Turns each value that did not convert into a field error. */
export class ConversionErrorInterceptor extends StepInterceptor {
  before(invocation: Invocation): void {
    const { binder, messages } = invocation;
    if (binder.failures === undefined || !holdsErrors(invocation)) return;
    for (const [name, { explanation }] of binder.failures) {
      const field = withoutIndexes(name);
      const own =
        invocation.findText(`invalid.fieldvalue.${name}`, [name]) ??
        invocation.findText(`invalid.fieldvalue.${field}`, [name]);
      const general = invocation.builtInText('xwork.default.invalid.fieldvalue', [
        name,
        invocation.findText(field) ?? name,
      ]);
      const message = [
        own ?? general,
        explanation && invocation.builtInText(explanation.key, explanation.args),
      ]
        .filter(Boolean)
        .join(' ');
      // A stack may hold this interceptor twice.
      if (messages.fieldErrors[name]?.includes(message) !== true) messages.addFieldError(name, message);
    }
  }
}
