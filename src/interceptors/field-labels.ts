import type { Invocation } from '../invocation/invocation.js';

/** Finds texts in the bundles. Under `strict`, a field's name first finds the label that the view gives it. */
export function textFinder(invocation: Invocation): Invocation['findText'] | undefined {
  const { endpoint, runtime, bundles } = invocation;
  if (endpoint.strict.translatedMessages)
    return (key, args) =>
      (args === undefined ? runtime.viewLabel(endpoint, key) : undefined) ?? invocation.findText(key, args);
  return bundles.length === 0 ? undefined : invocation.findText.bind(invocation);
}
