import type { Limits } from '../action/limits.js';
import { ConversionError, type Explanation } from '../formats/conversion-error.js';
import type { LocaleFormats } from '../formats/locale-formats.js';
import { listOf, type Hint, type Parameters, type Texts } from '../request/parameters.js';
import { isNothing } from '../support/classes.js';
import { GraphWriter } from './graph-writer.js';
import type { Bean, Shape } from './plans.js';
import { BOOLEAN, STRING, readScalar } from './scalars.js';
import type { TargetCache } from './target-cache.js';
import { NOT_BINDABLE, rowOf, type Refusal, type Target } from './targets.js';

/** An object that parameters may be bound to: the model, or the action. */
export interface Root {
  readonly object: object;
  readonly plan: Bean;
}

export type NameFilter = (name: string) => Refusal | undefined;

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
export function convert(shape: Shape, texts: Texts, formats: LocaleFormats, hint: Hint | undefined): unknown {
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
    unticked || item.kind !== 'scalar'
      ? []
      : listOf(texts).map((text) => item.read(text, formats, machine) ?? null);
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
    private readonly targets: TargetCache,
    limits: Limits,
  ) {
    this.#writer = new GraphWriter(limits);
  }

  /** Binds every parameter that a root declares, as if in the order of their names. */
  bindAll(
    roots: readonly Root[],
    parameters: Parameters,
    formats: LocaleFormats,
    filter?: NameFilter,
    dropped?: Map<string, Refusal>,
  ): void {
    const [names, values] = [parameters.keys(), parameters.texts()];
    const targets = names.map((name) => filter?.(name) ?? this.#find(roots, name));
    const inAnyOrder = targets.every((target) => typeof target === 'string' || target.independent);
    const order = inAnyOrder ? undefined : [...names.keys()].sort((a, b) => (names[a]! < names[b]! ? -1 : 1));
    for (let turn = 0; turn < names.length; turn++) {
      const index = order === undefined ? turn : order[turn]!;
      const name = names[index]!;
      const hint = parameters.hintOf(name);
      const refusal =
        hint === 'static'
          ? undefined
          : this.bindTo(roots, targets[index]!, name, values[index]!, hint, formats);
      if (refusal !== undefined) dropped?.set(name, refusal);
    }
    this.finish();
  }

  /** Binds to the first root that declares the name, or says why none does. */
  bind(
    roots: readonly Root[],
    name: string,
    texts: Texts,
    hint: Hint | undefined,
    formats: LocaleFormats,
  ): Refusal | undefined {
    return this.bindTo(roots, this.#find(roots, name), name, texts, hint, formats);
  }

  bindTo(
    roots: readonly Root[],
    target: Target | Refusal,
    name: string,
    texts: Texts,
    hint: Hint | undefined,
    formats: LocaleFormats,
  ): Refusal | undefined {
    if (typeof target === 'string') return target;
    const { object } = roots[0]!.plan === target.root ? roots[0]! : roots[1]!;
    const { hops, field } = target;
    const last = hops[hops.length - 1]!;
    const { shape } = last;
    if (shape.kind !== 'scalar' && listOf(texts).length > 0 && !isListOfScalars(shape) && !isUnticked(hint)) {
      return 'it names an object, which is bound through its properties';
    }
    if (hint === 'unticked-group' && shape.kind === 'scalar') return undefined;
    const row = rowOf(target, name);
    const holder = this.#writer.holderOf(object, target, row);
    let value: unknown;
    try {
      value = convert(shape, texts, formats, hint);
    } catch (error) {
      const explanation = error instanceof ConversionError ? error.explanation : undefined;
      (this.failures ??= new Map()).set(name, {
        typed: shape.kind === 'scalar' ? listOf(texts).join(', ') : listOf(texts),
        explanation,
      });
      return undefined;
    }
    if (shape.kind !== 'scalar') this.#writer.count(listOf(texts).length);
    if (last.holder === 'bean') {
      if (value === '' && field.optional) value = undefined;
      if (isNothing(value) && (field.nullable || this.#writer.read(holder, last, row) === null)) value = null;
    }
    this.#writer.write(holder, last, row, value);
    return undefined;
  }

  assign(object: object, target: Target, name: string, value: unknown): void {
    const row = rowOf(target, name);
    this.#writer.write(this.#writer.holderOf(object, target, row), target.hops.at(-1)!, row, value);
  }

  /** Call after each pass. */
  finish(): void {
    this.#writer.finish();
  }

  #find(roots: readonly Root[], name: string): Target | Refusal {
    let refusal = NOT_BINDABLE;
    for (const { plan } of roots) {
      const target = this.targets.find(plan, name);
      if (typeof target !== 'string') return target;
      if (refusal === NOT_BINDABLE) refusal = target;
    }
    return refusal;
  }
}
