import { fillTemplate, type TemplatePart } from '../expression/template.js';
import type { Invocation } from '../invocation/invocation.js';

/** A template's text, with each value written so that binding reads it back in any locale. */
export function fillText(parts: readonly TemplatePart[], invocation: Invocation): string {
  return fillTemplate(parts, invocation, (value) => invocation.display(value, 'portable'));
}
