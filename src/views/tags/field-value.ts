import { isDeepStrictEqual } from 'node:util';
import { convert } from '../../binding/binder.js';
import type { Shape } from '../../binding/plans.js';
import { NUMBER, STRING } from '../../binding/scalars.js';
import type { Target } from '../../binding/targets.js';
import { ABSENT, readIndex } from '../../expression/members.js';
import { plainDecimal } from '../../formats/number-text.js';
import { isoDate, isoTime, wallClockOf } from '../../formats/wall-clock.js';
import { parsePath } from '../../request/path.js';
import { asList, isNothing, isNumeric } from '../../support/classes.js';
import type { Page } from './page.js';

/** Boxes whose value has one format in every locale. */
export const NUMBER_BOXES = new Set(['number', 'range']);
const DATE_BOXES = new Set(['date', 'datetime-local']);

/** What a field shows. Its name is read as a path, never as an expression, so it may hold a user's map key. */
export class FieldValue {
  readonly target: Target | undefined;
  readonly #shape: Shape | undefined;
  #read: { readonly value: unknown } | undefined;

  constructor(
    private readonly page: Page,
    private readonly name: string,
    /** From the template. It wins over the stack, though not over what did not convert. */
    private readonly given?: unknown,
  ) {
    const { roots, runtime } = page.invocation;
    this.target = roots
      .map(({ plan }) => runtime.targets.find(plan, name))
      .find((found) => typeof found !== 'string');
    this.#shape = this.target?.hops.at(-1)!.shape;
  }

  /** Read only when it is shown: behind a file box's name there may be a getter that opens a download. */
  get #current(): unknown {
    return (this.#read ??= { value: this.#fromStack() }).value;
  }

  #fromStack(): unknown {
    const { page, name, given } = this;
    const [first = name, ...rest] = parsePath(name) ?? [];
    const top = given === undefined ? page.invocation.valueStack.root.find(first) : ABSENT;
    const step = (holder: unknown, key: string): unknown =>
      readIndex(holder instanceof Set ? [...holder] : holder, key);
    return top === ABSENT ? given : rest.reduce(step, top);
  }

  /** The text for a box of this type. */
  text(type: string): string {
    const typed = this.#unbound() ?? this.#asTyped(type);
    if (typed !== undefined) return typed.join(', ');
    const value = this.#current;
    const { formats } = this.page.invocation;
    if (NUMBER_BOXES.has(type) && isNumeric(value)) return plainDecimal(value);
    if (!DATE_BOXES.has(type) || !(value instanceof Date) || Number.isNaN(value.getTime())) {
      return this.write(value, type === 'hidden' ? 'portable' : 'local');
    }
    const clock = wallClockOf(value, formats.timeZone);
    return type === 'date' ? isoDate(clock) : `${isoDate(clock)}T${isoTime(clock)}`;
  }

  /** The values that are chosen, as option keys. */
  chosen(keyOf: (item: unknown) => unknown = (item) => item): Set<string> {
    const items = asList(this.#current);
    return new Set(
      this.#unbound() ??
        items.filter((item) => !isNothing(item)).map((item) => this.write(keyOf(item), 'portable')),
    );
  }

  /** A number box takes only whole numbers unless it is told otherwise. */
  get takesFractions(): boolean {
    return this.#shape === NUMBER;
  }

  get isList(): boolean {
    return this.#unbound() === undefined && (Array.isArray(this.#current) || this.#current instanceof Set);
  }

  write(value: unknown, style: 'local' | 'portable'): string {
    const { invocation } = this.page;
    const shape = this.#shape;
    const scalar = shape?.kind === 'list' || shape?.kind === 'set' ? shape.item : shape;
    const own =
      scalar?.kind === 'scalar' && !isNothing(value) && (scalar === shape || !Array.isArray(value))
        ? scalar.write
        : undefined;
    return own === undefined ? invocation.display(value, style) : own(value, invocation.formats);
  }

  /** What was typed and never reached the property, which would otherwise be lost. */
  #unbound(): readonly string[] | undefined {
    const { page, name } = this;
    const failure = page.failureOf(name);
    if (failure !== undefined) return [failure.typed].flat();
    const { context, parametersBound, messages } = page.invocation;
    if (this.given !== undefined || !context.parameters.has(name) || context.incoming.method === 'GET')
      return undefined;
    const unknownField = this.target === undefined && this.#current === undefined && messages.hasErrors();
    return !parametersBound || unknownField ? context.parameters.getAll(name) : undefined;
  }

  /** The user's own spelling, for as long as it means the value that the property has. */
  #asTyped(type: string): readonly string[] | undefined {
    const { context, formats } = this.page.invocation;
    const shape = this.#shape;
    if (shape?.kind !== 'scalar' || shape === STRING || type === 'hidden' || DATE_BOXES.has(type))
      return undefined;
    const texts = context.parameters.getAll(this.name);
    const hint = context.parameters.hintOf(this.name);
    if (texts.length !== 1 || hint !== (NUMBER_BOXES.has(type) ? 'machine' : undefined)) return undefined;
    try {
      return isDeepStrictEqual(convert(shape, texts, formats, hint), this.#current) ? texts : undefined;
    } catch {
      // The parameter was not bound on this route, so no failure was recorded for it.
      return undefined;
    }
  }
}
