import { inWords } from '../i18n/name-in-words.js';
import type { Invocation } from '../invocation/invocation.js';
import { withoutIndexes } from '../request/path.js';

/** Finds texts in the bundles. Under `strict`, a field's name first finds the label that the view gives it. */
export function textFinder(invocation: Invocation): Invocation['findText'] | undefined {
  const { endpoint, runtime, bundles } = invocation;
  if (endpoint.strict.translatedMessages)
    return (key, args) =>
      (args === undefined ? runtime.viewLabel(endpoint, key) : undefined) ?? invocation.findText(key, args);
  return bundles.length === 0 ? undefined : invocation.findText.bind(invocation);
}

/** What a conversion error calls a field. Under `strict` that is what the field's rules call it. */
export function labelOf(invocation: Invocation, name: string): string {
  const findText = textFinder(invocation);
  const label = findText?.(withoutIndexes(name));
  if (label !== undefined || !invocation.endpoint.strict.translatedMessages) return label ?? name;
  const target = invocation.binder.targetFor(invocation.roots, name);
  if (typeof target === 'string') return name;
  return findText?.(target.field.name) ?? inWords(target.field.name);
}
