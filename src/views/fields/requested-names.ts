import type { Invocation } from '../../invocation/invocation.js';
import { listOf } from '../../request/parameters.js';
import { isIndex } from '../../request/path.js';
import { remember } from '../../support/memo.js';
import { logThrottled } from '../../support/throttled-log.js';
import { codeOf, type Template } from '../view-folder.js';

const WORD = /[\p{L}\p{N}_$]+/gu;
/** A word where a name in quotes could have it as a step. */
const STEP = /(?<=['"`.])[\p{L}\p{N}_$]+(?=['"`.[])/gu;

const writtenSteps = new WeakMap<Template, ReadonlySet<string>>();

function stepsOf(template: Template): ReadonlySet<string> {
  return new Set(codeOf(template).match(STEP));
}

function sentWords({ context: { parameters }, captures }: Invocation): ReadonlySet<string> {
  const texts = [...captures, ...parameters.keys(), ...parameters.texts().flatMap(listOf)];
  return new Set(texts.flatMap((text) => text.match(WORD) ?? []));
}

/** Tells the field names that a request chose, as in `name="%{field}"`, from those that the page has. */
export class RequestedNames {
  #sent: ReadonlySet<string> | undefined;

  /** @param templates Those of the page so far. */
  constructor(
    private readonly invocation: Invocation,
    private readonly templates: readonly Template[],
  ) {}

  /** True, with a warning, if a step of the name is a word of the request and of none of the page's templates. */
  refuses(steps: readonly string[]): boolean {
    const { invocation } = this;
    const chosen = steps.find(
      (step) => !isIndex(step) && !this.#isWritten(step) && (this.#sent ??= sentWords(invocation)).has(step),
    );
    if (chosen === undefined) return false;
    const problem =
      'a field shows nothing, since the request chose its name and the property is not bindable.';
    const remedy = 'If it should, give the tag its value.';
    logThrottled(invocation.runtime.logger, 'warn', `${invocation.endpoint.place}: ${problem} ${remedy}`);
    return true;
  }

  #isWritten(step: string): boolean {
    return this.templates.some((template) => remember(writtenSteps, template, stepsOf).has(step));
  }
}
