import type { LocaleFormats } from '../formats/locale-formats.js';
import { isUnticked, listOf, type Hint, type Texts } from '../request/parameters.js';
import { andThen, inTurn, type MaybePromise } from '../support/maybe-promise.js';
import { BOOLEAN, STRING, readScalar, type Scalar } from './scalars.js';
import type { Collection, Shape } from './shapes.js';

/** One after another, so that a long list of ids is no flood of queries, and a failure leaves none running. */
function readItems(
  item: Scalar,
  texts: Texts,
  formats: LocaleFormats,
  machine: boolean,
): MaybePromise<unknown[]> {
  if (!item.converter) return listOf(texts).map((text) => item.read(text, formats, machine) ?? null);
  const items: unknown[] = [];
  const read = (text: string): unknown =>
    andThen(item.read(text, formats, machine), (value) => items.push(value ?? null));
  return andThen(inTurn(listOf(texts), read), () => items);
}

export function collect({ kind }: Collection, items: unknown[]): unknown {
  if (kind === 'set') return new Set(items.filter((value) => value !== null));
  // Blanks keep their places, for lists that run in parallel; a lone blank is just an empty box.
  return items.length === 1 && items[0] === null ? [] : items;
}

/** The value that the texts stand for, or a promise of it from an async converter. Throws when they do not convert. */
export function convert(shape: Shape, texts: Texts, formats: LocaleFormats, hint: Hint | undefined): unknown {
  const machine = hint === 'machine';
  const unticked = isUnticked(hint);
  if (shape.kind === 'scalar') {
    return unticked && shape !== BOOLEAN && shape !== STRING
      ? undefined
      : readScalar(shape, texts, formats, machine);
  }
  if (shape.kind === 'bean') return undefined;
  if (shape.kind === 'map') return shape.record === true ? {} : new Map();
  if (unticked || shape.item.kind !== 'scalar') return collect(shape, []);
  return andThen(readItems(shape.item, texts, formats, machine), (items) => collect(shape, items));
}
