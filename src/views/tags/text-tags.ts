import { SafeHtml, escapeHtml } from '../../action/html.js';
import { isCollection, strutsText } from '../../expression/dialects.js';
import { present, textOf } from '../../expression/operators.js';
import type { Bundle } from '../../i18n/bundles.js';
import { compileMessage } from '../../i18n/message-format.js';
import type { Invocation } from '../../invocation/invocation.js';
import { andFinally } from '../../support/and-finally.js';
import { isNothing, isNumeric } from '../../support/classes.js';
import { adopt, andThen, type MaybePromise } from '../../support/maybe-promise.js';
import { remember } from '../../support/memo.js';
import { quote } from '../../support/text.js';
import { logThrottled } from '../../support/throttled-log.js';
import { escaped, escapesHtml, hasOtherEscape, type EscapeOptions } from './escapes.js';
import type { Page } from './page.js';
import { printOrStore, setVariable, type Stored } from './variables.js';

export interface TextOptions extends Stored {
  /** The key. */
  readonly name: string;
  readonly args?: unknown[];
  /** For a key that no bundle has. */
  readonly default?: string | SafeHtml;
}

/** Numbers and dates are left for the message to format. */
function escapedArgument(value: unknown): unknown {
  return isNothing(value) || isNumeric(value) || value instanceof Date
    ? value
    : escapeHtml(value instanceof SafeHtml ? value : textOf(value));
}

/** Java writes a missing argument as `null`, and a list in brackets. */
function argumentsFor({ runtime }: Invocation, args: readonly unknown[]): readonly unknown[] {
  if (!runtime.translator.asStruts) return args;
  return args.map((arg) => (isNothing(arg) || isCollection(arg) ? strutsText(arg) : arg));
}

/** The bundle's text is the developer's, and may hold markup. All that fills it is escaped. */
export function textHtml(
  invocation: Invocation,
  key: string,
  given: readonly unknown[],
  fallback?: string | SafeHtml,
): SafeHtml {
  const { bundles, formats, valueStack, roots, runtime } = invocation;
  const args = argumentsFor(invocation, given).map(escapedArgument);
  const display = (value: unknown): string => escapeHtml(invocation.display(value));
  const found = runtime.translator.find({ bundles, formats, valueStack, roots, display }, key, args);
  if (found !== undefined) return new SafeHtml(found);
  const markup = escapeHtml(fallback);
  if (markup === '') return new SafeHtml(escapeHtml(present(key)));
  return new SafeHtml(args.length > 0 ? compileMessage(markup)(args, formats) : markup);
}

export function text(page: Page, options: TextOptions & EscapeOptions): string | SafeHtml {
  const { invocation } = page;
  const { name, args = [], default: fallback } = options;
  const variable = options.var ?? options.id;
  const isMarkup = !escapesHtml(options) && !hasOtherEscape(options);
  if (isMarkup && variable === undefined) return textHtml(invocation, name, args, fallback);
  const values = argumentsFor(invocation, args);
  const plain = isNothing(fallback)
    ? invocation.getText(name, values)
    : invocation.getText(name, String(fallback), values);
  if (variable === undefined) return escaped(plain, options);
  if (!isMarkup) return printOrStore(page, plain, options);
  // Only a text in which nothing needed escaping is both itself and markup.
  setVariable(page, variable, plain, String(textHtml(invocation, name, args, fallback)) === plain);
  return '';
}

/** Fields keep their labels by the identity of the search path, so each is made once. */
const searchPaths = new WeakMap<readonly Bundle[], Map<Bundle, readonly Bundle[]>>();

export function withBundle({ invocation }: Page, name: string, body: () => unknown): MaybePromise<void> {
  const { bundles, runtime, endpoint } = invocation;
  const bundle = runtime.translator.named(name);
  if (bundle === undefined) {
    // As in Struts, the page goes on with the bundles that it has.
    logThrottled(
      runtime.logger,
      'warn',
      `${endpoint.place}: s.i18n() names the bundle ${quote(name)}, and there is none.`,
    );
  } else if (bundles[0] !== bundle) {
    const byFirst = remember(searchPaths, bundles, () => new Map());
    invocation.bundles = remember(byFirst, bundle, () => [bundle, ...bundles]);
  }
  return andFinally(
    () => andThen(adopt(body()), () => undefined),
    () => (invocation.bundles = bundles),
  );
}
