import type { Type } from '@nestjs/common';
import { LocaleFormats } from '../formats/locale-formats.js';
import { childPath, isIndex, keyPath, parsePath } from '../request/path.js';
import { isExtended } from './bindable.js';
import type { Scalar } from './scalars.js';
import { keyFieldOf, type Bean, type Collection, type Field, type Shape } from './shapes.js';

/** One step of a name: what holds the value, under which key, and what the value is. */
export interface Hop {
  /** `lookup` is a list in which the item is found by its key property, as in `members(3)`. */
  readonly holder: 'bean' | 'list' | 'set' | 'map' | 'lookup';
  readonly key: string | number;
  readonly shape: Shape;
  /** Where the holder is a bean. */
  readonly field: Field | undefined;
  /** Where it is not. */
  readonly collection: Collection | undefined;
}

/** Where a parameter's name leads in a plan. */
export interface Target {
  readonly root: Bean;
  readonly hops: readonly Hop[];
  /** The last property on the way, with its class. */
  readonly field: Field;
  readonly owner: Type<object>;
  readonly highestIndex: number;
  /** In a target that serves every row: where the row's index begins in the name. */
  readonly rowAt: number | undefined;
  /** No other name with this mark touches the same value, so among such names order does not matter. */
  readonly independent: boolean;
  /** It is independent, and ends in a property of a built-in type that only has to be set. */
  readonly ordinary: boolean;
  /** It leads to or through a list with a `key`. */
  readonly keyed: boolean;
  /** An object on the way may be of a subclass, which has a plan of its own. */
  readonly extensible: boolean;
  /** A key in the name does not convert to the type of its keys. */
  readonly hasBadKey: boolean;
}

/** Why a name leads nowhere. */
export type Refusal = string;

export const NOT_BINDABLE: Refusal = 'no bindable property has that name';
export const PAST_A_VALUE: Refusal = 'the name goes on past a plain value';
export const NOT_AN_INDEX: Refusal = 'a list needs a number as its index';
const UNLESS_SUBCLASS: Refusal = 'the declared class has no such bindable property';

/** As a hop's key: the index is the one in the name at hand. */
export const ANY_ROW = -1;

const ZERO = 0x30;
/** Harmless in a Map, but code that copies the entries into an object would meet its prototype. */
const UNSAFE_KEYS = new Set(['__proto__', 'constructor']);
const LOOKUP = /^([^(]+)\((['"]?)(.+)\2\)$/s;
/** A key is part of a name, so it is in no visitor's locale. */
const KEY_FORMATS = new LocaleFormats('en-US', 'UTC');

/** The plan of the object that is really at the end of these hops. */
type Narrow = (declared: Bean, hops: readonly Hop[]) => Bean;

function readKey(scalar: Scalar | undefined, text: string): Hop['key'] | undefined {
  try {
    return scalar === undefined || scalar.converter
      ? text
      : (scalar.read(text, KEY_FORMATS, true) as Hop['key']);
  } catch {
    // The binder reports it, as a conversion error of the name.
    return undefined;
  }
}

/** The hops of one name, as they are found. */
class Way {
  readonly hops: Hop[] = [];
  last: Pick<Target, 'field' | 'owner'> | undefined;
  hasBadKey = false;

  enterBean(bean: Bean, step: string): Refusal | undefined {
    const list = this.hops.at(-1)?.collection;
    const own = bean.fields.get(step) ?? (list?.key === step ? list.keyField : undefined);
    const [, name = '', , key] = (own === undefined && LOOKUP.exec(step)) || [];
    const field = own ?? bean.fields.get(name);
    if (field === undefined) return NOT_BINDABLE;
    const { shape } = field;
    this.last = { field, owner: bean.type };
    this.hops.push({ holder: 'bean', key: field.name, shape, field, collection: undefined });
    if (key === undefined) return undefined;
    if (!('keyProperty' in shape) || shape.keyProperty === undefined) return NOT_BINDABLE;
    const keyShape = keyFieldOf(shape)!.shape;
    return this.#enterByKey('lookup', shape, keyShape.kind === 'scalar' ? keyShape : undefined, key);
  }

  enterCollection(collection: Collection, step: string): Refusal | undefined {
    if (collection.kind === 'map')
      return UNSAFE_KEYS.has(step)
        ? `${step} cannot be a key`
        : this.#enterByKey('map', collection, collection.mapKey, step);
    if (!isIndex(step)) return NOT_AN_INDEX;
    const { kind: holder, item: shape } = collection;
    this.hops.push({ holder, key: Number(step), shape, field: undefined, collection });
    return undefined;
  }

  #enterByKey(
    holder: Hop['holder'],
    collection: Collection,
    keys: Scalar | undefined,
    text: string,
  ): undefined {
    const key = readKey(keys, text);
    this.hasBadKey ||= key === undefined;
    this.hops.push({ holder, key: key ?? text, shape: collection.item, field: undefined, collection });
  }
}

export function isKeyedList(shape: Shape): shape is Collection & { readonly key: string } {
  return shape.kind === 'list' && shape.key !== undefined;
}

function isOrdinary(hops: readonly Hop[]): boolean {
  const { field, shape } = hops.at(-1)!;
  if (field === undefined || field.lazy || field.transforms !== undefined) return false;
  return shape.kind === 'scalar' && !shape.converter && hops.at(-2)?.collection?.key !== field.name;
}

function isIndexed({ holder }: Hop): boolean {
  return holder === 'list' || holder === 'set';
}

/** Follows declared plans and never the objects' own properties, so a name can reach nothing that was not declared. */
export function findTarget(root: Bean, name: string, ignoreDepth = false, narrow?: Narrow): Target | Refusal {
  const steps = parsePath(name);
  if (steps === undefined) return 'the name is not a property path';
  const way = new Way();
  const { hops } = way;
  let extensible = false;
  for (const step of steps) {
    let shape = hops.at(-1)?.shape ?? root;
    if (shape.kind === 'bean' && hops.length > 0 && shape.type !== Object && isExtended(shape.type)) {
      if (narrow === undefined) extensible = true;
      else shape = narrow(shape, hops);
    }
    let refusal: Refusal | undefined = PAST_A_VALUE;
    if (shape.kind === 'bean') refusal = way.enterBean(shape, step);
    else if (shape.kind !== 'scalar') refusal = way.enterCollection(shape, step);
    if (refusal !== undefined) return extensible ? UNLESS_SUBCLASS : refusal;
  }
  const tooDeep = hops.find(
    ({ field }, index) => field !== undefined && hops.length - 1 - index > field.depth,
  );
  if (tooDeep !== undefined && !ignoreDepth) return `the name is deeper than the depth of ${tooDeep.key}`;
  const { shape, holder } = hops.at(-1)!;
  if (holder === 'lookup') return NOT_BINDABLE;
  // Only the one plain spelling of a way through fields and lists.
  const plain = hops.every((hop) => hop.holder === 'list' || hop.field?.accessor === false);
  const independent = shape.kind === 'scalar' && plain && pathOf(hops, ANY_ROW) === name;
  return {
    root,
    hops,
    field: way.last!.field,
    owner: way.last!.owner,
    highestIndex: Math.max(-1, ...hops.filter(isIndexed).map(({ key }) => key as number)),
    rowAt: undefined,
    independent,
    ordinary: independent && !extensible && isOrdinary(hops),
    keyed: hops.some((hop) => isKeyedList(hop.shape)),
    extensible,
    hasBadKey: way.hasBadKey,
  };
}

/** Whether the answer could be another one, were a subclass's object on the way. */
export function dependsOnObjects(found: Target | Refusal): boolean {
  return typeof found === 'string' ? found === UNLESS_SUBCLASS : found.extensible;
}

/** It is the key of a row in a keyed list, which finds the row and is never set. */
export function isRowKey({ hops, field }: Target): boolean {
  return hops.at(-1)!.holder === 'bean' && hops.at(-2)?.collection?.key === field.name;
}

export function keyOf({ key }: Hop, row: number): string | number {
  return key === ANY_ROW ? row : key;
}

/** The name as Struts spells it, and as validation reports it: `lines[0].notes['a']`. */
export function pathOf(hops: readonly Hop[], row: number): string {
  return hops.reduce((path, hop) => {
    const key = keyOf(hop, row);
    if (hop.holder === 'lookup') return `${path}(${key})`;
    return hop.holder === 'map' ? keyPath(path, String(key)) : childPath(path, key);
  }, '');
}

export function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9;
}

/** The index that `ANY_ROW` stands for in this name. */
export function rowOf({ rowAt }: Target, name: string): number {
  if (rowAt === undefined) return ANY_ROW;
  let row = 0;
  for (let at = rowAt; isDigit(name.charCodeAt(at)); at++) row = row * 10 + name.charCodeAt(at) - ZERO;
  return row;
}
