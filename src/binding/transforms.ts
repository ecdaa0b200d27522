import { ConversionError } from '../formats/conversion-error.js';
import type { LocaleFormats } from '../formats/locale-formats.js';
import { isUnticked, listOf, type Hint, type Texts } from '../request/parameters.js';
import { TO_CLASS } from '../support/class-transformer-internals.js';
import { isNothing, isNumeric } from '../support/classes.js';
import { adopt, andThen, attempt, type MaybePromise } from '../support/maybe-promise.js';
import { collect, convert } from './convert.js';
import { STRING } from './scalars.js';
import { innermost, isListOfScalars, type Field, type Shape } from './shapes.js';

/** What a request sent for one property. */
export interface Sent {
  readonly texts: Texts;
  readonly hint: Hint | undefined;
  readonly formats: LocaleFormats;
  readonly fromJson: boolean;
  /** What it sent for each property of the same object. */
  siblings(): object;
}

/** A converter already says how to read the text, and an object is bound through its properties. */
export function takesTransforms({ shape }: Field): boolean {
  if (shape.kind !== 'scalar' && !isListOfScalars(shape)) return false;
  const inner = innermost(shape);
  return inner.kind === 'scalar' && !inner.converter;
}

/** What a transform is called with. All share one getter, since an object with its own is slow to make. */
class TransformParams {
  static readonly #OBJ = {
    enumerable: true,
    get(this: TransformParams): object {
      return this.#siblings();
    },
  };
  /** Not on the prototype, so that a transform can spread its argument. */
  declare readonly obj: object;
  readonly type = TO_CLASS;
  readonly options = {};
  readonly #siblings: () => object;

  constructor(
    readonly value: unknown,
    readonly key: string,
    siblings: () => object,
  ) {
    this.#siblings = siblings;
    Object.defineProperty(this, 'obj', TransformParams.#OBJ);
  }
}

export function runTransforms(field: Field, input: unknown, siblings: () => object): MaybePromise<unknown> {
  let outcome: MaybePromise<unknown> = input;
  for (const transform of field.transforms!.functions)
    outcome = andThen(outcome, (value) => adopt(transform(new TransformParams(value, field.name, siblings))));
  return outcome;
}

/** Text that a transform gives, such as trimmed text for a number, still has to convert. */
function asDeclared(shape: Shape, value: unknown, formats: LocaleFormats): unknown {
  if (Number.isNaN(value instanceof Date ? value.getTime() : value))
    throw new ConversionError('Its transform gave no valid value.');
  if (isListOfScalars(shape) && !isNothing(value) && !(value instanceof Set))
    return collect(
      shape,
      [value].flat().map((item) => asDeclared(shape.item, item, formats) ?? null),
    );
  return typeof value === 'string' ? convert(shape, value, formats, 'machine') : value;
}

/** `parseFloat` and `new Date` know no locale, so they get the number or the date in their own spelling. */
function portable(value: unknown, text: string): string {
  if (isNumeric(value)) return String(value);
  return value instanceof Date && !/^\d{4}-/.test(text) ? value.toISOString() : text;
}

/**
 * Behind Nest's ValidationPipe a transform gets text from a form and typed values from JSON, and a DTO may
 * be written for either. So it gets what it would get there first, and the other if it fails on that.
 */
function inputsFor({ shape, transforms }: Field, { texts, hint, formats, fromJson }: Sent): unknown[] {
  const all = listOf(texts);
  const raw = all.length === 1 ? all[0] : all;
  let converted: unknown;
  try {
    converted = convert(shape, texts, formats, hint);
  } catch {
    // The transform may know how to read it.
    return [raw];
  }
  if (isNothing(converted) || isUnticked(hint) || all.length === 0 || transforms!.typed) return [converted];
  if (shape === STRING) return [converted];
  const spelt = typeof raw === 'string' ? portable(converted, raw) : raw;
  const asSent: unknown[] = spelt === raw ? [raw] : [spelt, raw];
  const typedFirst =
    fromJson && (shape.kind === 'scalar' ? !(converted instanceof Date) : typeof texts !== 'string');
  if (asSent.includes(converted)) return asSent;
  return typedFirst ? [converted, ...asSent] : [...asSent, converted];
}

/** As `convert`, for a property that has class-transformer's `@Transform`. */
export function convertWithTransforms(field: Field, sent: Sent): MaybePromise<unknown> {
  const inputs = inputsFor(field, sent);
  if (isNothing(inputs[0])) return undefined;
  const from = (index: number): MaybePromise<unknown> =>
    attempt(
      () =>
        andThen(runTransforms(field, inputs[index], sent.siblings), (value) =>
          asDeclared(field.shape, value, sent.formats),
        ),
      (error) => {
        if (index + 1 === inputs.length) throw error;
        return from(index + 1);
      },
    );
  return from(0);
}
