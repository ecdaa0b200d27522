import { createRequire } from 'node:module';
import type { Type } from '@nestjs/common';

/** The function of a `@Transform`. */
export type Transform = (params: {
  value: unknown;
  key: string;
  obj: unknown;
  type: number;
  options: object;
}) => unknown;

/** class-transformer's `TransformationType`. */
export const TO_CLASS = 0;
export const TO_PLAIN = 1;
type Direction = typeof TO_CLASS | typeof TO_PLAIN;

interface Metadata {
  readonly target: unknown;
  readonly propertyName: string;
  readonly options?: {
    readonly name?: string;
    readonly groups?: readonly string[];
    readonly since?: number;
    readonly until?: number;
  };
}

interface TransformMetadata extends Metadata {
  readonly transformFn: Transform;
  /** Ours: see `leaveTrace`. */
  readonly origin?: Type<object>;
}

interface Storage {
  findTypeMetadata(type: Type<object>, property: string): { typeFunction?: () => unknown } | undefined;
  findTransformMetadatas(type: Type<object>, property: string, direction: Direction): TransformMetadata[];
  addTransformMetadata(metadata: TransformMetadata): void;
  findExposeMetadata(type: Type<object>, property: string): Metadata | undefined;
  getExposedProperties(type: Type<object>, direction: Direction): string[];
  getExcludedProperties(type: Type<object>, direction: Direction): string[];
  getStrategy(type: Type<object>): 'excludeAll' | 'exposeAll' | 'none';
  readonly _transformMetadatas: ReadonlyMap<unknown, ReadonlyMap<string, readonly TransformMetadata[]>>;
}

/** Which of the decorators that have groups or versions count. */
export interface Selection {
  readonly groups?: readonly string[] | undefined;
  readonly version?: number | undefined;
}

/** What `@Exclude` and `@Expose` say of a class. */
export interface Exposure {
  /** The class itself has `@Exclude()`. */
  readonly onlyExposed: boolean;
  readonly excluded: ReadonlySet<string>;
  /** From the property or getter to the name that it has outside. */
  readonly exposed: ReadonlyMap<string, string>;
}

const UNUSED_GROUP = 'nestjs-actions:trace';
let loaded: { readonly storage?: Storage } | undefined;

/** class-transformer is not ours to require, but a class that uses its decorators has it installed. */
function storage(): Storage | undefined {
  try {
    loaded ??= {
      storage: (
        createRequire(import.meta.url)('class-transformer/cjs/storage.js') as {
          defaultMetadataStorage: Storage;
        }
      ).defaultMetadataStorage,
    };
  } catch {
    loaded = {};
  }
  return loaded.storage;
}

/** class-transformer's own test. Once groups are asked for, an empty list of groups is in none of them. */
function isSelected(metadata: Metadata | undefined, { groups = [], version }: Selection): boolean {
  const { groups: own, since, until } = metadata?.options ?? {};
  if (version !== undefined && ((since && version < since) || (until && version >= until))) return false;
  if (own === undefined) return true;
  return groups.length === 0 ? own.length === 0 : own.some((group) => groups.includes(group));
}

/** What `@Type` names. */
export function transformerType(type: Type<object>, property: string): unknown {
  return storage()?.findTypeMetadata(type, property)?.typeFunction?.();
}

/** A property's transforms, in the order in which class-transformer runs them. */
export function transformsOf(
  type: Type<object>,
  property: string,
  direction: Direction,
  selection: Selection = {},
): Transform[] {
  const all = storage()?.findTransformMetadatas(type, property, direction) ?? [];
  return all.filter((metadata) => isSelected(metadata, selection)).map(({ transformFn }) => transformFn);
}

/** Undefined for a class that has neither decorator. It searches the class's ancestors, so ask once. */
export function exposureOf(
  type: Type<object>,
  direction: Direction,
  selection: Selection = {},
): Exposure | undefined {
  const found = storage();
  if (found === undefined) return undefined;
  const excluded = new Set(found.getExcludedProperties(type, direction));
  const exposed = new Map<string, string>();
  for (const property of found.getExposedProperties(type, direction)) {
    const metadata = found.findExposeMetadata(type, property);
    if (!isSelected(metadata, selection)) excluded.add(property);
    if (!excluded.has(property)) exposed.set(property, metadata?.options?.name ?? property);
  }
  const onlyExposed = found.getStrategy(type) === 'excludeAll';
  return onlyExposed || excluded.size + exposed.size > 0 ? { onlyExposed, excluded, exposed } : undefined;
}

/**
 * `PartialType` and its kin make an unrelated class, and copy only the metadata of class-validator and
 * class-transformer to it. A transform that never runs is copied with the rest, and says where it came from.
 */
export function leaveTrace(type: Type<object>, property: string): void {
  storage()?.addTransformMetadata({
    target: type,
    propertyName: property,
    transformFn: ({ value }) => value,
    options: { groups: [UNUSED_GROUP] },
    origin: type,
  });
}

/** The classes from which this very class's properties were copied. */
export function tracedOrigins(type: Type<object>): [property: string, origin: Type<object>][] {
  return [...(storage()?._transformMetadatas.get(type) ?? [])].flatMap(([property, all]) => {
    const origin = all.find((metadata) => metadata.origin !== undefined && metadata.origin !== type)?.origin;
    return origin === undefined ? [] : [[property, origin] as [string, Type<object>]];
  });
}
