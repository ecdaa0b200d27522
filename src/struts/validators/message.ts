import type { Registry } from '../../expression/nodes.js';
import { compileExpression } from '../../expression/parser.js';
import { parseTemplate, valueOfPart } from '../../expression/template.js';
import { compileMessage } from '../../i18n/message-format.js';
import { printedAsStruts } from '../../views/tags/property-tag.js';
import { onStack, type Visit } from './visit.js';
import type { WrittenMessage } from './written-rule.js';

/** @param top What the text sees above the visited objects: last, the validator with its parameters. */
export type Message = (visit: Visit, top: readonly unknown[]) => string;

/** The text is split here, so what an expression gives is never read as one. */
export function compileRuleMessage({ text, key, params }: WrittenMessage, registry: Registry): Message {
  const args = params.map((source) => compileExpression(source, registry));
  const formatted = key !== undefined && args.length > 0;
  const parts = parseTemplate(text.trim() === '' ? (key ?? text) : text, { expressions: registry }).map(
    (part) => ({
      part,
      format: formatted && typeof part === 'string' ? compileMessage(part) : undefined,
    }),
  );
  return (visit, top) =>
    onStack(visit, top, () => {
      const { invocation } = visit;
      const { valueStack, formats, runtime } = invocation;
      const display = (value: unknown): string => printedAsStruts(invocation, value);
      const values = args.map((arg) => arg(valueStack));
      const bundles = [...visit.bundles, ...invocation.bundles];
      const context = { bundles, formats, valueStack, roots: invocation.roots, display };
      return (
        (key === undefined ? undefined : runtime.translator.find(context, key, values)) ??
        parts
          .map(({ part, format }) => format?.(values, formats) ?? display(valueOfPart(part, invocation)))
          .join('')
      );
    });
}
