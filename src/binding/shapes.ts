import type { Type } from '@nestjs/common';
import type { Transform } from '../support/class-transformer-internals.js';
import type { HtmlConstraints } from '../validation/html-constraints.js';
import type { Outline } from '../validation/schema-outline.js';
import type { BindableSchema } from '../validation/standard-schema.js';
import type { Scalar } from './scalars.js';

/** An object with bindable properties. */
export interface Bean {
  readonly kind: 'bean';
  /** `Object` for one that a schema describes. */
  readonly type: Type<object>;
  readonly fields: ReadonlyMap<string, Field>;
  /** Keyed lists with no `@ValidateNested()`. Their rows are there to be edited, so they are validated all the same. */
  readonly impliedNested: readonly string[];
  /** The plan of the object's own class if that is a subclass, and else this one. */
  narrow(object: object): Bean;
}

export interface Collection {
  readonly kind: 'list' | 'set' | 'map';
  readonly item: Shape;
  /** The property by which posted rows are matched with loaded ones. */
  readonly key?: string | undefined;
  /** The property by which `members(3)` finds an item. */
  readonly keyProperty?: string | undefined;
  /** Reads either of those two, where the items do not declare it bindable. */
  readonly keyField?: Field | undefined;
  /** `members(3)` adds the item if there is none. */
  readonly createIfNull?: boolean | undefined;
  /** Reads the keys of a map, where they are not text. */
  readonly mapKey?: Scalar | undefined;
  /** A new map is a plain object. */
  readonly record?: boolean;
}

export type Shape = Scalar | Bean | Collection;

/** The schema that a property was declared with. */
export interface FieldSchema {
  readonly schema: BindableSchema;
  readonly outline: Outline;
  readonly takesUndefined: boolean;
  /** The shape that it describes: the property's own, or that of the items in `[schema]`. */
  readonly shape: Shape;
}

export interface Field {
  readonly name: string;
  /** A getter or a setter, which could notice the order of binding. */
  readonly accessor: boolean;
  readonly shape: Shape;
  readonly depth: number;
  /** May be left blank, so that an empty box is no value and not an empty string. */
  readonly optional: boolean;
  /** Its type is a union, such as `number | null`, so "no value" is null. */
  readonly nullable: boolean;
  /** Holds a promise of its value, as a lazy relation does. */
  readonly lazy: boolean;
  /** Has a rule on its length, where a browser counts a line break as one character. */
  readonly countsLength: boolean;
  readonly transforms: FieldTransforms | undefined;
  readonly schema: FieldSchema | undefined;
  /** From a schema. Those of class-validator depend on the action's groups. */
  readonly constraints: HtmlConstraints | undefined;
}

export interface FieldTransforms {
  readonly functions: readonly Transform[];
  /** It also has `@Type`, so the functions expect a converted value. */
  readonly typed: boolean;
}

/** Every field has the same members in the same order, which keeps the code that reads them fast. */
export function createField(name: string, shape: Shape, traits: Partial<Field> = {}): Field {
  return {
    name,
    shape,
    accessor: traits.accessor ?? false,
    depth: traits.depth ?? Number.POSITIVE_INFINITY,
    optional: traits.optional ?? false,
    nullable: traits.nullable ?? false,
    lazy: traits.lazy ?? false,
    countsLength: traits.countsLength ?? false,
    transforms: traits.transforms,
    schema: traits.schema,
    constraints: traits.constraints,
  };
}

export function isListOfScalars(shape: Shape): shape is Collection & { readonly item: Scalar } {
  return (shape.kind === 'list' || shape.kind === 'set') && shape.item.kind === 'scalar';
}

/** What is inside all the collections. */
export function innermost(shape: Shape): Scalar | Bean {
  return shape.kind === 'scalar' || shape.kind === 'bean' ? shape : innermost(shape.item);
}

/** The field that tells the items of a list apart. */
export function keyFieldOf({ item, keyField }: Collection): Field | undefined {
  return keyField && ((item as Bean).fields.get(keyField.name) ?? keyField);
}

/** The bean and every bean below it, each once. */
export function beansFrom(bean: Bean): Bean[] {
  const beans = new Set([bean]);
  for (const { fields } of beans) {
    for (const { shape } of fields.values()) {
      const inner = innermost(shape);
      if (inner.kind === 'bean') beans.add(inner);
    }
  }
  return [...beans];
}

/** A question that is asked of each plan once: does it, or anything below it, have such a field? */
export function anyField(test: (field: Field) => boolean): (bean: Bean) => boolean {
  const answers = new WeakMap<Bean, boolean>();
  return (bean) => {
    let answer = answers.get(bean);
    if (answer === undefined)
      answers.set(bean, (answer = beansFrom(bean).some(({ fields }) => [...fields.values()].some(test))));
    return answer;
  };
}
