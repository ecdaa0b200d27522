import { ConversionError } from '../formats/conversion-error.js';
import type { LocaleFormats } from '../formats/locale-formats.js';
import { isUnticked, listOf, type Hint, type Parameters, type Texts } from '../request/parameters.js';
import { parsePath, writePath } from '../request/path.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import type { Assigner } from './assigner.js';
import { StillLoading } from './lazy-relations.js';
import type { NameFilter } from './name-filter.js';
import type { Root } from './roots.js';
import { isListOfScalars } from './shapes.js';
import type { TargetCache } from './target-cache.js';
import { rootOf, targetIn, type Peek } from './target-finder.js';
import {
  NOT_AN_INDEX,
  PAST_A_VALUE,
  dependsOnObjects,
  isKeyedList,
  isRowKey,
  type Refusal,
  type Target,
} from './targets.js';

export const NAMES_AN_OBJECT: Refusal = 'it names an object, which is bound through its properties';

/** Whether the target can hold what was sent. Text is no object, and JSON's lists and objects are no text. */
export function fits({ hops }: Target, texts: Texts, hint: Hint | undefined): boolean {
  const { shape } = hops[hops.length - 1]!;
  if (hint === 'json-object') return shape.kind === 'bean' || shape.kind === 'map';
  // PHP writes an empty map as [], and a converter may stand for a list.
  if (hint === 'json-list') return shape.kind === 'scalar' ? shape.converter === true : shape.kind !== 'bean';
  return shape.kind === 'scalar' || listOf(texts).length === 0 || isListOfScalars(shape) || isUnticked(hint);
}

/** A name that has its place in the plan, and still sets nothing. */
export function isIdle(target: Target, hint: Hint | undefined): boolean {
  if (hint === undefined && !target.keyed) return false;
  const { shape } = target.hops[target.hops.length - 1]!;
  if (hint === 'rows' || hint === 'json-object') return true;
  if (hint === 'unticked-group' && shape.kind === 'scalar') return true;
  // The rows were arranged before, and a null or a marker must not undo that.
  return (
    target.keyed &&
    (isKeyedList(shape) || isRowKey(target) || target.hops.at(-1)!.collection?.key !== undefined)
  );
}

/** One run through a request's parameters. */
export class Pass {
  #names: readonly string[] = [];
  #values: readonly Texts[] = [];
  #targets: readonly (Target | Refusal)[] = [];
  #order: readonly number[] | undefined;

  constructor(
    readonly assigner: Assigner,
    private readonly cache: TargetCache,
    private readonly roots: readonly Root[],
    readonly parameters: Parameters,
    readonly formats: LocaleFormats,
    private readonly filter: NameFilter | undefined,
    private readonly dropped: Map<string, Refusal> | undefined,
  ) {}

  /** Looks the names up by the declared types alone, and says whether any of them could lead into a keyed list. */
  survey(): boolean {
    const { parameters, roots, cache } = this;
    const names = (this.#names = parameters.keys());
    this.#values = parameters.texts();
    const targets: (Target | Refusal)[] = (this.#targets = []);
    let inAnyOrder = true;
    let mayBeKeyed = false;
    for (let index = 0; index < names.length; index++) {
      const found = targetIn(roots, names[index]!, cache);
      targets.push(found);
      if (typeof found !== 'string') {
        if (!found.independent) inAnyOrder = false;
        if (found.keyed) mayBeKeyed = true;
      } else if (dependsOnObjects(found)) {
        inAnyOrder = false;
        mayBeKeyed = true;
      }
    }
    this.#order = inAnyOrder ? undefined : [...names.keys()].sort((a, b) => (names[a]! < names[b]! ? -1 : 1));
    return mayBeKeyed;
  }

  /** Binds the surveyed names, as if in alphabetical order. It waits only where a converter or a relation makes it. */
  bind(from = 0): MaybePromise<void> {
    const order = this.#order;
    for (let turn = from; turn < this.#names.length; turn++) {
      try {
        const bound = this.#bindName(order === undefined ? turn : order[turn]!);
        if (bound !== undefined) return this.#resume(bound, turn + 1);
      } catch (error) {
        if (error instanceof StillLoading) return this.#resume(error.loading, turn);
        throw error;
      }
    }
    return undefined;
  }

  /** The name's target by the objects that are there now, if the filter lets it through. May throw `StillLoading`. */
  accepted(name: string, declared?: Target | Refusal): Target | Refusal {
    const found =
      declared === undefined || dependsOnObjects(declared)
        ? targetIn(this.roots, name, this.cache, this.#peek())
        : declared;
    return typeof found === 'string' ? found : (this.filter?.(name, found, this.roots) ?? found);
  }

  objectOf(target: Target): object {
    return rootOf(this.roots, target).object;
  }

  #resume(waited: Promise<void>, turn: number): Promise<void> {
    return waited.then(() => this.bind(turn));
  }

  #peek(): Peek {
    return (root, hops, row) => this.assigner.writer.peek(root, hops, row);
  }

  #bindName(index: number): MaybePromise<void> {
    const { assigner, parameters, formats } = this;
    const name = this.#names[index]!;
    const texts = this.#values[index]!;
    const hint = parameters.hintOf(name);
    if (hint === 'static') return undefined;
    const target = this.accepted(name, this.#targets[index]!);
    if (typeof target === 'string') return this.#drop(name, target);
    const root = this.objectOf(target);
    const isOneText = typeof texts === 'string' && (hint === undefined || hint === 'machine');
    if (isOneText && assigner.assignOrdinary(root, target, name, texts, formats, hint === 'machine'))
      return undefined;
    if (!fits(target, texts, hint)) return this.#drop(name, NAMES_AN_OBJECT);
    if (isIdle(target, hint)) return undefined;
    return assigner.assign({ root, target, name, texts, hint, formats, parameters });
  }

  /** A form may hold names of any shape, such as an image button's `go.x`. In JSON a wrong shape is a mistake. */
  #drop(name: string, refusal: Refusal): void {
    const wrongShape = refusal === NAMES_AN_OBJECT || refusal === PAST_A_VALUE || refusal === NOT_AN_INDEX;
    const field = wrongShape && this.parameters.isFromJson(name) ? this.#fieldOf(name) : undefined;
    if (field === undefined) this.dropped?.set(name, refusal);
    else this.assigner.failures.mistake(field, '', new ConversionError('It has the wrong shape.'));
  }

  /** The longest start of the name that a request may set. */
  #fieldOf(name: string): string | undefined {
    const steps = parsePath(name)!;
    for (let length = steps.length; length > 0; length--) {
      const start = length === steps.length ? name : writePath(steps.slice(0, length));
      const found = targetIn(this.roots, start, this.cache, this.#peek());
      if (typeof found !== 'string')
        return typeof this.accepted(start, found) === 'string' ? undefined : start;
    }
    return undefined;
  }
}
