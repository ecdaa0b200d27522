import type { Type } from '@nestjs/common';
import type { ConverterSource } from '../action/converter.js';
import { findDescriptor, isPlainObject, lineage } from '../support/classes.js';
import { ConfigurationError, messageOf, type Problem } from '../support/errors.js';
import { rulesByProperty, type Rule } from '../validation/rules.js';
import { Int, Long, declaredProperties, isBindableAsWhole, type Declaration } from './bindable.js';
import { impliedType } from './dto-types.js';
import {
  BIGINT,
  BOOLEAN,
  DATE,
  INT,
  LONG,
  NUMBER,
  STRING,
  converterScalar,
  enumScalar,
  type Scalar,
} from './scalars.js';

export interface Bean {
  readonly kind: 'bean';
  readonly type: Type<object>;
  readonly fields: ReadonlyMap<string, Field>;
}

export interface Collection {
  readonly kind: 'list' | 'set' | 'map';
  readonly item: Shape;
}

export type Shape = Scalar | Bean | Collection;

export interface Field {
  readonly name: string;
  /** A getter or a setter, which could notice the order of binding. */
  readonly accessor: boolean;
  readonly shape: Shape;
  readonly depth: number;
  /** Has `@IsOptional()`, so that an empty box is no value and not an empty string. */
  readonly optional: boolean;
  /** The compiler saw a union, such as `number | null`, so "no value" is null. */
  readonly nullable: boolean;
}

const BUILT_IN: readonly (readonly [unknown, Scalar])[] = [
  [String, STRING],
  [Number, NUMBER],
  [Boolean, BOOLEAN],
  [Date, DATE],
  [BigInt, BIGINT],
  [Int, INT],
  [Long, LONG],
];
const COLLECTIONS = new Map<unknown, Collection['kind']>([
  [Array, 'list'],
  [Set, 'set'],
  [Map, 'map'],
]);
const NAME_THE_TYPE =
  'Name it, as in @Bindable(() => Int), @Bindable(() => [String]) or @Bindable(() => Address). The ' +
  'compiler records no type for a union, an interface, the items of a collection, or a property with no annotation.';

export function hasBindables(type: Type<object>): boolean {
  return lineage(type).some((level) => isBindableAsWhole(level) || declaredProperties(level).size > 0);
}

function scalarOf(source: ConverterSource): Scalar {
  const converter = typeof source === 'function' ? new source() : source;
  if (typeof converter?.fromText !== 'function')
    throw new Error('Its converter has no fromText(text) method.');
  return converterScalar(converter);
}

/** What requests may set on each class, and how. */
export class BindingPlans {
  readonly #scalars: Map<unknown, Scalar>;
  readonly #beans = new Map<Type<object>, Bean>();

  /** @param onBean Told of each class that has bindable properties. */
  constructor(
    converters: ReadonlyArray<readonly [Type<unknown>, ConverterSource]> = [],
    private readonly onBean?: (type: Type<object>) => void,
  ) {
    this.#scalars = new Map([
      ...BUILT_IN,
      ...converters.map(([type, source]) => [type, scalarOf(source)] as const),
    ]);
  }

  scalarFor(type: unknown): Scalar | undefined {
    return this.#scalars.get(type);
  }

  of(type: Type<object>): Bean {
    const known = this.#beans.get(type);
    if (known !== undefined) return known;
    const before = this.#beans.size;
    const problems: Problem[] = [];
    const bean = this.#bean(type, problems);
    if (problems.length === 0) return bean;
    // Half a plan must not be found later and taken for a whole one.
    for (const planned of [...this.#beans.keys()].slice(before)) this.#beans.delete(planned);
    throw new ConfigurationError(problems);
  }

  #bean(type: Type<object>, problems: Problem[]): Bean {
    const fields = new Map<string, Field>();
    const bean: Bean = { kind: 'bean', type, fields };
    // Registered before its fields, since a class may contain itself.
    this.#beans.set(type, bean);
    if (!hasBindables(type)) return bean;
    this.onBean?.(type);
    const rules = rulesByProperty(type);
    for (const [name, declaration] of this.#declarations(type, rules)) {
      try {
        const designType: unknown = Reflect.getMetadata('design:type', type.prototype, name);
        fields.set(name, {
          name,
          accessor: findDescriptor(type.prototype as object, name) !== undefined,
          shape: this.#fieldShape(declaration, designType, problems),
          depth: declaration.depth ?? Number.POSITIVE_INFINITY,
          optional: rules.get(name)?.some((rule) => rule.name === 'isOptional') ?? false,
          nullable: designType === Object,
        });
      } catch (error) {
        problems.push({ place: `property ${type.name}.${name}`, message: messageOf(error) });
      }
    }
    return bean;
  }

  #declarations(type: Type<object>, rules: ReadonlyMap<string, readonly Rule[]>): Map<string, Declaration> {
    const levels = lineage(type).reverse();
    const declarations = new Map<string, Declaration>();
    // The mark covers the class and what it inherits. A subclass's own properties need a mark of their own.
    const marked = levels.findLast(isBindableAsWhole);
    for (const name of marked === undefined ? [] : rulesByProperty(marked).keys()) {
      const designType: unknown = Reflect.getMetadata('design:type', type.prototype, name);
      const vague = designType === undefined || designType === Object || COLLECTIONS.has(designType);
      declarations.set(name, vague ? { type: () => impliedType(type, name, rules.get(name) ?? []) } : {});
    }
    for (const level of levels)
      for (const [name, declaration] of declaredProperties(level)) declarations.set(name, declaration);
    return declarations;
  }

  #fieldShape({ type, collection, converter }: Declaration, designType: unknown, problems: Problem[]): Shape {
    const own = converter === undefined ? undefined : scalarOf(converter);
    if (type === undefined && collection === undefined)
      return own ?? this.#shape(designType, undefined, problems);
    const named = type?.();
    const kind = collection ?? COLLECTIONS.get(designType);
    if (kind === undefined) return this.#shape(named, own, problems);
    const alreadyPlural = Array.isArray(named) && collection !== 'map';
    return { kind, item: this.#shape(alreadyPlural ? named[0] : named, own, problems) };
  }

  #shape(type: unknown, own: Scalar | undefined, problems: Problem[]): Shape {
    if (Array.isArray(type)) return { kind: 'list', item: this.#shape(type[0], own, problems) };
    const scalar = own ?? this.#scalars.get(type);
    if (scalar !== undefined) return scalar;
    if (isPlainObject(type)) return enumScalar(type);
    if (typeof type !== 'function' || type === Object || type === Function || COLLECTIONS.has(type)) {
      throw new Error(`Its type is unknown. ${NAME_THE_TYPE}`);
    }
    const beanType = type as Type<object>;
    if (!hasBindables(beanType)) {
      throw new Error(
        `Its type ${beanType.name} has no bindable property and no converter. Mark properties of ${beanType.name} with @Bindable(), or give it a converter.`,
      );
    }
    return this.#beans.get(beanType) ?? this.#bean(beanType, problems);
  }
}

/** Whether some value below the shape can fail to convert. */
export function canFail(shape: Shape, seen = new Set<Shape>()): boolean {
  if (shape.kind === 'scalar') return shape !== STRING;
  if (seen.has(shape)) return false;
  seen.add(shape);
  return shape.kind === 'bean'
    ? [...shape.fields.values()].some((field) => canFail(field.shape, seen))
    : canFail(shape.item, seen);
}
