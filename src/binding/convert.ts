import type { LocaleFormats } from '../formats/locale-formats.js';
import { isUnticked, listOf, type Hint, type Texts } from '../request/parameters.js';
import { andThen, inTurn } from '../support/maybe-promise.js';
import { BOOLEAN, STRING, readScalar, type Scalar } from './scalars.js';
import type { Collection, Shape } from './shapes.js';

export function collect({ kind }: Collection, items: unknown[]): unknown {
  if (kind === 'set') return new Set(items.filter((value) => value !== null));
  // Blanks keep their places, for lists that run in parallel; a lone blank is just an empty box.
  return items.length === 1 && items[0] === null ? [] : items;
}

/** One after another, so that a long list of ids is no flood of queries, and a failure leaves none running. */
function readAll(
  shape: Collection,
  item: Scalar,
  texts: Texts,
  formats: LocaleFormats,
  machine: boolean,
): unknown {
  const items: unknown[] = [];
  const keep = (value: unknown): unknown => items.push(value ?? null);
  const read = inTurn(listOf(texts), (text) => andThen(item.read(text, formats, machine), keep));
  return andThen(read, () => collect(shape, items));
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
  return readAll(shape, shape.item, texts, formats, machine);
}
