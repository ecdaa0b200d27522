import type { Limits } from '../action/limits.js';
import type { LocaleFormats } from '../formats/locale-formats.js';
import { ConversionError } from '../formats/conversion-error.js';
import { isUnticked, listOf, type Hint, type Parameters, type Texts } from '../request/parameters.js';
import { childPath } from '../request/path.js';
import { isNothing, isObject, type Bag } from '../support/classes.js';
import { withoutGaps } from '../support/gaps.js';
import { andThen, attempt, inTurn, type MaybePromise } from '../support/maybe-promise.js';
import { convert } from './convert.js';
import { Failures, type BindingLog } from './failures.js';
import { GraphWriter, SetterError } from './graph-writer.js';
import { StillLoading, whenLoaded } from './lazy-relations.js';
import { changedIdAdvice, namesRelatedId } from './relation-advice.js';
import { STRING, type Scalar } from './scalars.js';
import type { Bean, Shape } from './shapes.js';
import {
  allStorable,
  asCounted,
  isOrdinaryText,
  needsCurrent,
  storedValue,
  unstorable,
  type BindingRules,
} from './stored-value.js';
import { pathOf, rowOf, type Target } from './targets.js';
import { convertWithTransforms, runTransforms, takesTransforms } from './transforms.js';

/** One parameter on its way to a property. */
export interface Assignment {
  readonly root: object;
  readonly target: Target;
  readonly name: string;
  readonly texts: Texts;
  readonly hint: Hint | undefined;
  readonly formats: LocaleFormats;
  /** Those that came with it. */
  readonly parameters: Parameters | undefined;
}

const NOT_CONVERTED = [undefined, undefined] as const;

function isBlank({ texts, hint }: Assignment): boolean {
  return isUnticked(hint) || listOf(texts).every((text) => text.trim() === '');
}

function typedText({ target, texts }: Assignment): Texts {
  return target.hops.at(-1)!.shape.kind === 'scalar' ? listOf(texts).join(', ') : listOf(texts);
}

/** The texts of the other properties of the object that holds the target's last property. */
function siblingsOf({ target, name, parameters }: Assignment): object {
  const before = target.hops.slice(
    0,
    target.hops.findLastIndex((hop) => hop.field !== undefined),
  );
  const prefix = pathOf(before, rowOf(target, name));
  const fields = [...((before.at(-1)?.shape ?? target.root) as Bean).fields.keys()];
  const sent = fields.map((field) => [field, parameters?.getAll(childPath(prefix, field)) ?? []] as const);
  return Object.fromEntries(
    sent
      .filter(([, texts]) => texts.length > 0)
      .map(([field, texts]) => [field, texts.length > 1 ? texts : texts[0]]),
  );
}

/** Converts parameters whose targets are known, and stores their values. */
export class Assigner {
  readonly writer: GraphWriter;
  readonly failures: Failures;
  /** What converters gave, by the parameter's name. */
  converted: Map<string, unknown> | undefined;
  /** The text that each of those was read from. */
  #convertedFrom: Map<string, readonly [Shape, Texts]> | undefined;
  /** Blanks in an optional object that is absent. They apply only if another name creates it. */
  #blanks: Assignment[] | undefined;
  /** Lists with a transform that were bound item by item, by their names. */
  #listsToTransform: Map<string, Assignment> | undefined;

  constructor(
    limits: Limits,
    private readonly rules: BindingRules,
    private readonly log: BindingLog | undefined,
  ) {
    this.writer = new GraphWriter(limits);
    this.failures = new Failures(log);
  }

  /** May throw `StillLoading`, and can then be called again. */
  assign(assignment: Assignment): MaybePromise<void> {
    try {
      return this.#assign(assignment);
    } catch (error) {
      if (!(error instanceof SetterError)) throw error;
      return this.failures.refuse(assignment.name, typedText(assignment), error.cause);
    }
  }

  /**
   * The short way for one line of text to an ordinary property, which is nearly all that a large form sends.
   * False where there is more to do or to report; `assign` then starts again.
   */
  assignOrdinary(
    root: object,
    target: Target,
    name: string,
    text: string,
    formats: LocaleFormats,
    machine: boolean,
  ): boolean {
    const { field, ordinary } = target;
    if (!ordinary || this.log?.devMode === true || (field.shape === STRING && !isOrdinaryText(text)))
      return false;
    try {
      const value = (field.shape as Scalar).read(text, formats, machine);
      if (value === undefined) return false;
      (this.writer.holderOf(root, target, rowOf(target, name)) as Bag)[field.name] = value;
    } catch (error) {
      if (error instanceof StillLoading) throw error;
      return false;
    }
    this.failures.forget(name);
    return true;
  }

  /** Call after each pass. */
  finish(): MaybePromise<void> {
    if (this.#blanks === undefined && this.#listsToTransform === undefined) return this.writer.finish();
    const blanks = this.#blanks ?? [];
    this.#blanks = undefined;
    return andThen(
      inTurn(blanks, (blank) => whenLoaded(() => this.assign(blank))),
      () => {
        const lists = [...(this.#listsToTransform ?? [])];
        this.#blanks = this.#listsToTransform = undefined;
        this.writer.finish();
        const transformed = inTurn(lists, ([name, item]) =>
          whenLoaded(() => this.#transformList(name, item)),
        );
        return andThen(transformed, () => this.writer.finish());
      },
    );
  }

  #assign(assignment: Assignment): MaybePromise<void> {
    const { root, target, name } = assignment;
    const { writer, failures, rules } = this;
    if (target.hasBadKey)
      return failures.mistake(name, typedText(assignment), new ConversionError('It is no key.'));
    if (!allStorable(assignment.texts, rules) || !(target.independent || allStorable(name, rules)))
      return failures.refuse(name, typedText(assignment), unstorable());
    const row = rowOf(target, name);
    const sparing = rules.blankAsAbsent && target.hops.length > 1 && isBlank(assignment);
    const holder = writer.holderOf(root, target, row, sparing);
    if (holder === undefined) return void (sparing && (this.#blanks ??= []).push(assignment));
    let value: unknown;
    try {
      value = this.#convert(assignment);
    } catch (error) {
      writer.claim(holder, target.hops.at(-1)!, row);
      return failures.mistake(name, typedText(assignment), error);
    }
    return value instanceof Promise
      ? this.#storeLater(assignment, holder, row, value)
      : this.#store(assignment, holder, row, value);
  }

  #convert(assignment: Assignment): unknown {
    const { target, name, hint, formats, parameters } = assignment;
    const { field, hops } = target;
    const last = hops[hops.length - 1]!;
    // A name may be bound again, as a route's variable is. A second look-up would replace what is being edited.
    const [shape, text] = this.#convertedFrom?.get(name) ?? NOT_CONVERTED;
    if (shape === last.shape && text === typedText(assignment)) return this.converted!.get(name);
    const texts =
      field.countsLength && parameters?.isFromJson(name) !== true
        ? asCounted(assignment.texts)
        : assignment.texts;
    return field.transforms === undefined || !takesTransforms(field)
      ? convert(last.shape, texts, formats, hint)
      : this.#transform(assignment, texts);
  }

  #transform(assignment: Assignment, texts: Texts): unknown {
    const { target, name, hint, formats, parameters } = assignment;
    const last = target.hops.at(-1)!;
    if (last.field === undefined) {
      const list = pathOf(target.hops.slice(0, -1), rowOf(target, name));
      (this.#listsToTransform ??= new Map()).set(list, assignment);
      return convert(last.shape, texts, formats, hint);
    }
    const fromJson = parameters?.isFromJson(name) === true;
    const siblings = (): object => siblingsOf(assignment);
    return convertWithTransforms(last.field, { texts, hint, formats, fromJson, siblings });
  }

  async #storeLater(
    assignment: Assignment,
    holder: object,
    row: number,
    coming: Promise<unknown>,
  ): Promise<void> {
    const refuse = (error: unknown): void => {
      this.writer.claim(holder, assignment.target.hops.at(-1)!, row);
      this.failures.refuse(assignment.name, typedText(assignment), error);
    };
    const store = async (value: unknown): Promise<void> => {
      try {
        await whenLoaded(() => this.#store(assignment, holder, row, value));
      } catch (error) {
        if (!(error instanceof SetterError)) throw error;
        refuse(error.cause);
      }
    };
    await coming.then(store, refuse);
  }

  #store(assignment: Assignment, holder: object, row: number, given: unknown): void {
    const { target, name, texts } = assignment;
    const { writer } = this;
    const last = target.hops[target.hops.length - 1]!;
    const { shape, field } = last;
    let value = given;
    if (field !== undefined && needsCurrent(given))
      value = storedValue(given, field, field.lazy ? undefined : writer.read(holder, last, row), this.rules);
    if (this.log?.devMode === true && namesRelatedId(target)) {
      const advice = changedIdAdvice(target, name, writer.read(holder, last, row), value);
      if (advice !== undefined) this.log.logger.warn(advice);
    }
    if (shape.kind !== 'scalar') writer.count(listOf(texts).length);
    else if (shape.converter) this.#keepConverted(assignment, shape, value);
    writer.write(holder, last, row, value);
    this.failures.forget(name);
  }

  #keepConverted(assignment: Assignment, shape: Shape, value: unknown): void {
    const { name } = assignment;
    (this.converted ??= new Map()).set(name, value);
    if (isObject(value)) (this.#convertedFrom ??= new Map()).set(name, [shape, typedText(assignment)]);
    else this.#convertedFrom?.delete(name);
  }

  #transformList(name: string, item: Assignment): MaybePromise<void> {
    const { root, target } = item;
    const row = rowOf(target, item.name);
    const [holder, hop] = [
      this.writer.peek(root, target.hops.slice(0, -2), row) as object,
      target.hops.at(-2)!,
    ];
    const list = this.writer.read(holder, hop, row);
    if (isNothing(list)) return undefined;
    return attempt(
      () =>
        andThen(
          runTransforms(target.field, Array.isArray(list) ? withoutGaps(list) : list, () => siblingsOf(item)),
          (value) => this.writer.write(holder, hop, row, value),
        ),
      (error) => this.failures.refuse(name, [], error instanceof SetterError ? error.cause : error),
    );
  }
}
