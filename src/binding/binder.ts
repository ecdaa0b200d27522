import type { Limits } from '../action/limits.js';
import { ConversionError, type Explanation } from '../i18n/conversion-error.js';
import type { LocaleFormats } from '../i18n/locale-formats.js';
import type { Hint } from '../request/parameters.js';
import { isNothing } from '../support/classes.js';
import { GraphWriter } from './graph-writer.js';
import type { Bean, Shape } from './plans.js';
import { BOOLEAN, STRING, readScalar } from './scalars.js';
import { NOT_BINDABLE, type Refusal, type Target, type Targets } from './targets.js';

/** An object that parameters may be bound to. */
export interface Root {
  readonly object: object;
  readonly plan: Bean;
}

export interface ConversionFailure {
  /** What was typed: one text, or a list where the field is one. */
  readonly typed: string | readonly string[];
  readonly explanation: Explanation | undefined;
}

function isUnticked(hint: Hint | undefined): boolean {
  return hint === 'unticked' || hint === 'unticked-group';
}

function isListOfScalars(shape: Shape): boolean {
  return (shape.kind === 'list' || shape.kind === 'set') && shape.item.kind === 'scalar';
}

/** The value that the texts stand for. Throws when they do not convert. */
export function convert(
  shape: Shape,
  texts: readonly string[],
  formats: LocaleFormats,
  hint: Hint | undefined,
): unknown {
  const machine = hint === 'machine';
  const unticked = isUnticked(hint);
  if (shape.kind === 'scalar') {
    return unticked && shape !== BOOLEAN && shape !== STRING
      ? undefined
      : readScalar(shape, texts, formats, machine);
  }
  if (shape.kind === 'bean') return undefined;
  if (shape.kind === 'map') return new Map();
  const { item } = shape;
  const items =
    unticked || item.kind !== 'scalar' ? [] : texts.map((text) => item.read(text, formats, machine) ?? null);
  if (shape.kind === 'set') return new Set(items.filter((value) => value !== null));
  // Blanks keep their places, for lists that run in parallel; a lone blank is just an empty box.
  return items.length === 1 && items[0] === null ? [] : items;
}

/** Binds the parameters of one action. */
export class Binder {
  /** By the parameter's name as it was sent. */
  failures: Map<string, ConversionFailure> | undefined;
  readonly #writer: GraphWriter;

  constructor(
    private readonly targets: Targets,
    limits: Limits,
  ) {
    this.#writer = new GraphWriter(limits);
  }

  /** Binds to the first root that declares the name, or says why none does. */
  bind(
    roots: readonly Root[],
    name: string,
    texts: readonly string[],
    hint: Hint | undefined,
    formats: LocaleFormats,
  ): Refusal | undefined {
    let refusal = NOT_BINDABLE;
    for (const { object, plan } of roots) {
      const target = this.targets.find(plan, name);
      if (typeof target !== 'string') return this.bindTarget(object, target, name, texts, hint, formats);
      if (refusal === NOT_BINDABLE) refusal = target;
    }
    return refusal;
  }

  bindTarget(
    root: object,
    { hops, field }: Target,
    name: string,
    texts: readonly string[],
    hint: Hint | undefined,
    formats: LocaleFormats,
  ): Refusal | undefined {
    const last = hops[hops.length - 1]!;
    const { shape } = last;
    if (shape.kind !== 'scalar' && texts.length > 0 && !isListOfScalars(shape) && !isUnticked(hint)) {
      return 'it names an object, which is bound through its properties';
    }
    if (hint === 'unticked-group' && shape.kind === 'scalar') return undefined;
    const holder = this.#writer.holderOf(root, hops);
    let value: unknown;
    try {
      value = convert(shape, texts, formats, hint);
    } catch (error) {
      const explanation = error instanceof ConversionError ? error.explanation : undefined;
      (this.failures ??= new Map()).set(name, {
        typed: shape.kind === 'scalar' ? texts.join(', ') : texts,
        explanation,
      });
      return undefined;
    }
    if (shape.kind !== 'scalar') this.#writer.count(texts.length);
    if (last.holder === 'bean') {
      if (value === '' && field.optional) value = undefined;
      if (isNothing(value) && (field.nullable || this.#writer.read(holder, last) === null)) value = null;
    }
    this.#writer.write(holder, last, value);
    return undefined;
  }

  assignTarget(root: object, { hops }: Target, value: unknown): void {
    this.#writer.write(this.#writer.holderOf(root, hops), hops.at(-1)!, value);
  }

  /** Call after each pass. */
  finish(): void {
    this.#writer.finish();
  }
}
