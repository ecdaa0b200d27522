import type { Theme } from '../../action/theme.js';
import type { ConversionFailure } from '../../binding/binder.js';
import type { Invocation } from '../../invocation/invocation.js';
import { parsePath, pathIdentity } from '../../request/path.js';
import { remember } from '../../support/memo.js';
import type { TemplateExpressions } from '../template-expressions.js';
import { resolveTheme, type ThemeChoice } from '../themes.js';

/** The same for every spelling of a name, and different for different names. */
export function defaultId(name: string): string {
  const steps = parsePath(name) ?? [name];
  return steps
    .map((step) => step.replace(/[^\p{L}\p{N}_]/gu, (char) => `_${char.codePointAt(0)!.toString(16)}_`))
    .join('-');
}

/** What the tags of one rendering share. */
export class Page {
  /** Set by the form tag, until the next one. */
  formTheme: ThemeChoice | undefined;
  #ids: Map<string, number> | undefined;
  #errors: Map<string, string[]> | undefined;
  #failures: Map<string, ConversionFailure> | undefined;

  constructor(
    readonly invocation: Invocation,
    private readonly expressions: TemplateExpressions,
    private readonly defaultTheme: Required<Theme>,
  ) {}

  theme(choice: ThemeChoice | undefined = this.formTheme): Required<Theme> {
    return choice === undefined ? this.defaultTheme : resolveTheme(choice);
  }

  /** The expression that is spelled like a parameter which did not convert gives the typed text. */
  evaluate(expression: string): unknown {
    const { binder, valueStack } = this.invocation;
    return binder.failures?.get(expression)?.typed ?? this.expressions.get(expression)(valueStack);
  }

  /** For an option that takes an expression or the value itself. */
  resolve(source: unknown): unknown {
    return typeof source === 'string' ? this.evaluate(source) : source;
  }

  uniqueId(id: string): string {
    const uses = ((this.#ids ??= new Map<string, number>()).get(id) ?? 0) + 1;
    this.#ids.set(id, uses);
    return uses === 1 ? id : `${id}--${uses}`;
  }

  errorsOf(name: string): readonly string[] {
    if (this.#errors === undefined) {
      this.#errors = new Map();
      for (const [field, messages] of Object.entries(this.invocation.messages.fieldErrors)) {
        remember(this.#errors, pathIdentity(field), () => []).push(...messages);
      }
    }
    return (this.#errors.size > 0 && this.#errors.get(pathIdentity(name))) || [];
  }

  failureOf(name: string): ConversionFailure | undefined {
    const { failures } = this.invocation.binder;
    if (failures === undefined) return undefined;
    this.#failures ??= new Map([...failures].map(([sent, failure]) => [pathIdentity(sent), failure]));
    return this.#failures.get(pathIdentity(name));
  }
}
