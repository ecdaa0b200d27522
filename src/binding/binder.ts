import type { Limits } from '../action/limits.js';
import { allRules } from '../action/strict.js';
import type { LocaleFormats } from '../formats/locale-formats.js';
import type { Hint, Parameters, Texts } from '../request/parameters.js';
import { andThen, type MaybePromise } from '../support/maybe-promise.js';
import { Assigner } from './assigner.js';
import { currentValue } from './current-value.js';
import type { BindingLog, ConversionFailure } from './failures.js';
import { SetterError } from './graph-writer.js';
import { arrangeKeyedRows } from './keyed-rows.js';
import { whenLoaded } from './lazy-relations.js';
import type { NameFilter } from './name-filter.js';
import { NAMES_AN_OBJECT, Pass, fits, isIdle } from './pass.js';
import type { Root } from './roots.js';
import { layOutRows, onlyPlainRows } from './row-layout.js';
import type { BindingRules } from './stored-value.js';
import type { TargetCache } from './target-cache.js';
import { rootOf, targetIn } from './target-finder.js';
import { rowOf, type Refusal, type Target } from './targets.js';

const LENIENT = allRules(false);

/** Binds the parameters of one action. Work that has to wait is queued, and `finish` gives its promise. */
export class Binder {
  readonly #assigner: Assigner;
  #queued: Promise<void> | undefined;

  constructor(
    private readonly targets: TargetCache,
    limits: Limits,
    rules: BindingRules = LENIENT,
    log?: BindingLog,
  ) {
    this.#assigner = new Assigner(limits, rules, log);
  }

  /** By the parameter's name as it was sent. */
  get failures(): ReadonlyMap<string, ConversionFailure> | undefined {
    return this.#assigner.failures.byName;
  }

  /** What converters gave, by the parameter's name, so that a page need not ask them again. */
  get converted(): ReadonlyMap<string, unknown> | undefined {
    return this.#assigner.converted;
  }

  /** Binds every parameter that a root declares, as if in the order of their names, and finishes. */
  bindAll(
    roots: readonly Root[],
    parameters: Parameters,
    formats: LocaleFormats,
    filter?: NameFilter,
    dropped?: Map<string, Refusal>,
  ): MaybePromise<void> {
    const pass = new Pass(this.#assigner, this.targets, roots, parameters, formats, filter, dropped);
    this.#enqueue(() => {
      if (!pass.survey()) return pass.bind();
      return andThen(arrangeKeyedRows(pass), () => {
        pass.survey();
        return pass.bind();
      });
    });
    return this.finish();
  }

  /** Gives the lists the rows that were sent, and sets none of their values. */
  layOutRows(roots: readonly Root[], parameters: Parameters, formats: LocaleFormats): MaybePromise<void> {
    this.#enqueue(() =>
      layOutRows(
        new Pass(this.#assigner, this.targets, roots, parameters, formats, onlyPlainRows, undefined),
      ),
    );
    return this.finish();
  }

  /** Binds to the first root that declares the name, or says why none does. */
  bind(
    roots: readonly Root[],
    name: string,
    texts: Texts,
    hint: Hint | undefined,
    formats: LocaleFormats,
  ): Refusal | undefined {
    const target = this.targetFor(roots, name);
    if (typeof target === 'string') return target;
    if (target.keyed) return 'the rows of a keyed list are bound all at once';
    return this.bindTo(rootOf(roots, target).object, target, name, texts, hint, formats);
  }

  bindTo(
    root: object,
    target: Target,
    name: string,
    texts: Texts,
    hint: Hint | undefined,
    formats: LocaleFormats,
  ): Refusal | undefined {
    if (!fits(target, texts, hint)) return NAMES_AN_OBJECT;
    const assignment = { root, target, name, texts, hint, formats, parameters: undefined };
    if (!isIdle(target, hint)) this.#enqueue(() => whenLoaded(() => this.#assigner.assign(assignment)));
    return undefined;
  }

  /** Sets a value that the developer gave, so a setter's error is no field error. */
  assign(root: object, target: Target, name: string, value: unknown): void {
    const { writer } = this.#assigner;
    const row = rowOf(target, name);
    const write = (): void => {
      try {
        const holder = writer.holderOf(root, target, row);
        if (holder !== undefined) writer.write(holder, target.hops.at(-1)!, row, value);
      } catch (error) {
        throw error instanceof SetterError ? error.cause : error;
      }
    };
    this.#enqueue(() => whenLoaded(write));
  }

  /** Call after each pass, and wait for it. */
  finish(): MaybePromise<void> {
    const queued = this.#queued;
    this.#queued = undefined;
    return queued === undefined ? this.#assigner.finish() : queued.then(() => this.#assigner.finish());
  }

  /** Where the name leads, going by the objects that are there now. */
  targetFor(roots: readonly Root[], name: string): Target | Refusal {
    return targetIn(roots, name, this.targets, currentValue);
  }

  valueAt(roots: readonly Root[], target: Target, name: string): unknown {
    return currentValue(rootOf(roots, target).object, target.hops, rowOf(target, name));
  }

  #enqueue(work: () => MaybePromise<void>): void {
    const outcome = this.#queued === undefined ? work() : this.#queued.then(work);
    if (!(outcome instanceof Promise)) return;
    this.#queued = outcome;
    // The caller may throw before it gets to `finish`.
    outcome.catch(() => undefined);
  }
}
