import { ConversionError } from '../formats/conversion-error.js';
import { isUnticked } from '../request/parameters.js';
import { childPath, isIndex, parsePath, writePath } from '../request/path.js';
import { asList, isNothing, isObject, type Bag } from '../support/classes.js';
import { andThen, inTurn, type MaybePromise } from '../support/maybe-promise.js';
import { remember } from '../support/memo.js';
import { SetterError } from './graph-writer.js';
import { whenLoaded } from './lazy-relations.js';
import type { Pass } from './pass.js';
import { STRING, type Scalar } from './scalars.js';
import { keyFieldOf, type Collection } from './shapes.js';
import { ANY_ROW, isKeyedList, isRowKey, keyOf, pathOf, rowOf, type Hop, type Target } from './targets.js';

/** What a request says of one keyed list. */
interface PostedList {
  readonly path: string;
  /** Leads to the list itself. */
  readonly target: Target;
  readonly shape: Collection;
  /** The keys that each row was sent with, by the index that it was sent under. */
  readonly rows: Map<number, Set<string>>;
  /** Every name below the list, with the index of its row. */
  readonly names: Map<string, readonly [index: number, below: readonly Hop[]]>;
  /** The form showed the list, so no rows means that all were removed. */
  shown: boolean;
}

/** A marker may outlive its row in the page, so it is no proof of one. */
function isOnlyMarker({ parameters }: Pass, name: string): boolean {
  const hint = parameters.hintOf(name);
  return isUnticked(hint) || (parameters.getAll(name).length === 0 && !parameters.isFromJson(name));
}

function note(pass: Pass, lists: Map<string, PostedList>, level: number, name: string, target: Target): void {
  const row = rowOf(target, name);
  const hops = target.hops.map((hop) => (hop.key === ANY_ROW ? { ...hop, key: row } : hop));
  const listHop = hops.filter(({ shape }) => isKeyedList(shape))[level];
  if (listHop === undefined) return;
  const end = hops.indexOf(listHop) + 1;
  const list = remember(lists, pathOf(hops.slice(0, end), ANY_ROW), (path) => {
    const way = hops.slice(0, end);
    const indexes = way.flatMap(({ holder, key }) =>
      holder === 'list' || holder === 'set' ? [key as number] : [],
    );
    return {
      path,
      target: { ...target, hops: way, highestIndex: Math.max(-1, ...indexes), rowAt: undefined },
      shape: listHop.shape as Collection,
      rows: new Map(),
      names: new Map(),
      shown: false,
    };
  });
  const { parameters } = pass;
  if (end === hops.length) {
    const hint = parameters.hintOf(name);
    list.shown ||= isUnticked(hint) || (parameters.getAll(name).length === 0 && hint !== 'json-object');
    return;
  }
  const index = keyOf(hops[end]!, row) as number;
  list.names.set(name, [index, hops.slice(end + 1)]);
  const isWholeRow = end + 1 === hops.length;
  if (isWholeRow ? parameters.hintOf(name) !== 'json-object' : isOnlyMarker(pass, name)) return;
  const keys = remember(list.rows, index, () => new Set());
  if (end + 2 === hops.length && isRowKey(target))
    for (const text of parameters.getAll(name)) if (text.trim() !== '') keys.add(text.trim());
}

/** A key as text that is the same for the loaded value and for what a form sends of it. */
function keyText(value: unknown, scalar: Scalar, { formats }: Pass): string {
  if (scalar.write !== undefined) return scalar.write(value, formats).trim();
  return value instanceof Date ? value.toISOString() : String(value).trim();
}

function postedKeyText(text: string, scalar: Scalar, pass: Pass): string {
  try {
    return scalar.converter ? text : keyText(scalar.read(text, pass.formats, false), scalar, pass);
  } catch {
    // No loaded row has it, which is the error that it gets.
    return text;
  }
}

/** Replaces the loaded list with its posted rows, in their order. */
function arrange(
  pass: Pass,
  { path, target, shape, rows, shown }: PostedList,
  order: readonly number[],
): void {
  if (rows.size === 0 && !shown) return;
  const { writer, failures } = pass.assigner;
  const hop = target.hops.at(-1)!;
  const root = pass.objectOf(target);
  // With no rows to add, there is no call to create what would hold them.
  const holder =
    rows.size === 0
      ? writer.peek(root, target.hops.slice(0, -1), ANY_ROW)
      : writer.holderOf(root, target, ANY_ROW);
  if (!isObject(holder)) return;
  const key = keyFieldOf(shape)!;
  const scalar = key.shape.kind === 'scalar' ? key.shape : STRING;
  const keyHop: Hop = { holder: 'bean', key: key.name, shape: scalar, field: key, collection: undefined };
  const loaded = new Map<string, Bag>();
  for (const row of asList(writer.read(holder, hop, ANY_ROW)).filter(isObject)) {
    const value = writer.read(row, keyHop, ANY_ROW);
    if (!isNothing(value)) loaded.set(keyText(value, scalar, pass), row);
  }
  // A new row's form shows the key that a new object starts with, such as 0.
  const initial = order.length === 0 ? undefined : (writer.create(shape.item) as Bag)[key.name];
  const noKey = isNothing(initial) ? undefined : keyText(initial, scalar, pass);
  const arranged = order.map((index, place) => {
    const [text, other] = rows.get(index)!;
    const name = childPath(childPath(path, place), key.name);
    failures.forget(name);
    if (text === undefined) return writer.create(shape.item);
    const known = loaded.has(text) ? text : postedKeyText(text, scalar, pass);
    const row = other === undefined ? loaded.get(known) : undefined;
    // A second row with the same key then finds none.
    if (row !== undefined) loaded.delete(known);
    else if (known !== noKey || other !== undefined)
      failures.refuse(name, text, ConversionError.unclear('struts.messages.unclear.row'));
    return row ?? writer.create(shape.item);
  });
  writer.write(holder, hop, ANY_ROW, arranged);
}

/** Gives each name its row's new index, so that errors and typed text are found when the form is shown again. */
function renumber({ parameters }: Pass, lists: readonly (readonly [PostedList, readonly number[]])[]): void {
  const renamed = new Map<string, string | undefined>();
  const moved = new Map<string, ReadonlyMap<number, number>>();
  for (const [{ path, target, shape, names }, order] of lists) {
    const places = new Map(order.map((index, place) => [index, place]));
    if (order.some((index, place) => index !== place)) moved.set(parsePath(path)?.join('\0') ?? path, places);
    for (const [name, [index, below]] of names) {
      const key = places.get(index);
      if (key === index) continue;
      const hop: Hop = {
        holder: 'list',
        key: key ?? 0,
        shape: shape.item,
        field: undefined,
        collection: shape,
      };
      renamed.set(name, key === undefined ? undefined : pathOf([...target.hops, hop, ...below], ANY_ROW));
    }
  }
  // Names that bind nothing yet move with their rows too: a loaded row may be of a subclass that binds them.
  for (const name of moved.size === 0 ? [] : parameters.keys()) {
    const steps = (!renamed.has(name) && parsePath(name)) || [];
    const at = steps.findIndex((step, index) => isIndex(step) && moved.has(steps.slice(0, index).join('\0')));
    if (at === -1) continue;
    const place = moved.get(steps.slice(0, at).join('\0'))!.get(Number(steps[at]));
    if (place !== Number(steps[at]))
      renamed.set(name, place === undefined ? undefined : writePath(steps.with(at, String(place))));
  }
  parameters.rename(renamed);
}

/** Matches the posted rows of each keyed list with the loaded ones, the outer lists first. */
export function arrangeKeyedRows(pass: Pass, level = 0): MaybePromise<void> {
  const lists = new Map<string, PostedList>();
  const noteName = (name: string): void => {
    const target = pass.accepted(name);
    if (typeof target !== 'string' && target.keyed) note(pass, lists, level, name, target);
  };
  const arrangeList = (list: PostedList, order: readonly number[]): void => {
    try {
      arrange(pass, list, order);
    } catch (error) {
      if (!(error instanceof SetterError)) throw error;
      pass.assigner.failures.refuse(list.path, [], error.cause);
    }
  };
  const noted = inTurn(pass.parameters.keys(), (name) => whenLoaded(() => noteName(name)));
  return andThen(noted, () => {
    if (lists.size === 0) return undefined;
    const ordered = [...lists.values()].map(
      (list) => [list, [...list.rows.keys()].sort((a, b) => a - b)] as const,
    );
    renumber(pass, ordered);
    return andThen(
      inTurn(ordered, ([list, order]) => whenLoaded(() => arrangeList(list, order))),
      () => arrangeKeyedRows(pass, level + 1),
    );
  });
}
