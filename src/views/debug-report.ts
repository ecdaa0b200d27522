import { html, type SafeHtml } from '../action/html.js';
import type { Scope } from '../action/scope.js';
import type { Invocation } from '../invocation/invocation.js';
import { toPlainData } from './plain-data.js';
import { classOf, isObject } from '../support/classes.js';

function contents(scope: Scope | undefined): Map<string, unknown> {
  return new Map(scope?.keys().map((key) => [key, scope.get(key)]));
}

/** What a view can read, as plain data. For development only. */
export function debugReport(invocation: Invocation): unknown {
  const { context, valueStack, messages, endpoint } = invocation;
  const report = {
    action: `${endpoint.type.name}.${endpoint.method}`,
    result: invocation.result,
    locale: context.locale,
    stack: valueStack.objects
      .toReversed()
      .map((value) => ({ class: isObject(value) ? classOf(value)?.name : typeof value, value })),
    ...messages,
    fieldErrors: messages.fieldErrors,
    parameters: new Map(context.parameters.keys().map((name) => [name, context.parameters.getAll(name)])),
    request: contents(context.request),
    session: contents(context.existingSession),
    application: contents(context.application),
  };
  return toPlainData(report, invocation, { cycle: '[cycle]' });
}

export function debugHtml(invocation: Invocation): SafeHtml {
  const report = JSON.stringify(debugReport(invocation), null, 2);
  return html`<details class="debug"><summary>Debug</summary><pre>${report}</pre></details>`;
}
