import { ActionSupport } from '../action/action-support.js';
import { holdsSchema } from '../binding/schema-check.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { withoutIndexes } from '../request/path.js';
import { labelOf } from './field-labels.js';
import { ValidationInterceptor } from './validation.js';

/** As in Struts, a plain class just runs. One with rules has asked for its input to be checked. */
function holdsErrors({ action, roots, endpoint }: Invocation): boolean {
  return (
    action instanceof ActionSupport ||
    roots.some(({ plan }) => endpoint.validator.rulesOf(plan.type).size > 0 || holdsSchema(plan)) ||
    endpoint.interceptorStack.some(
      ({ interceptor }) => interceptor instanceof ValidationInterceptor && interceptor.checks.length > 0,
    )
  );
}

/** The error of a parameter that did not convert. */
export function conversionMessage(invocation: Invocation, name: string): string {
  const explanation = invocation.binder.failures?.get(name)?.explanation;
  const field = withoutIndexes(name);
  const text =
    invocation.findText(`invalid.fieldvalue.${name}`, [name]) ??
    invocation.findText(`invalid.fieldvalue.${field}`, [name]) ??
    invocation.builtInText('xwork.default.invalid.fieldvalue', [name, labelOf(invocation, name)]);
  return [text, explanation && invocation.builtInText(explanation.key, explanation.args)]
    .filter(Boolean)
    .join(' ');
}

/** Turns each value that did not convert into a field error. */
export class ConversionErrorInterceptor extends StepInterceptor {
  before(invocation: Invocation): void {
    const { binder, messages } = invocation;
    if (binder.failures === undefined) return;
    const takesNotice = holdsErrors(invocation);
    for (const [name, { refused }] of binder.failures) {
      if (!takesNotice && !refused) continue;
      const message = conversionMessage(invocation, name);
      // A stack may hold this interceptor twice.
      if (messages.fieldErrors[name]?.includes(message) !== true) messages.addFieldError(name, message);
    }
  }
}
