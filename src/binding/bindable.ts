import type { Type } from '@nestjs/common';
import type { ConverterSource } from '../action/converter.js';
import { leaveTrace } from '../support/class-transformer-internals.js';
import { lineage } from '../support/classes.js';
import { remember } from '../support/memo.js';
import { rulesByProperty } from '../validation/rules.js';
import type { BindableSchema } from '../validation/standard-schema.js';

export interface WholeNumberType {
  readonly wholeNumber: 'Int' | 'Long';
}

/** A whole number of 32 bits, as in Java. */
export const Int: WholeNumberType = Object.freeze({ wholeNumber: 'Int' });
/** Any safe integer. */
export const Long: WholeNumberType = Object.freeze({ wholeNumber: 'Long' });

export interface DoubleType {
  readonly decimalNumber: 'Double';
}

/** Binds as `Number` does. A Struts application's pages treat it as Java's `double` even when it is whole. */
export const Double: DoubleType = Object.freeze({ decimalNumber: 'Double' });

/** `String`, `Number`, `Boolean`, `Date`, `BigInt`, `Int`, `Long`, `Double`, an enum, a class, a schema, or `[type]` for a list. */
export type BindableType =
  | WholeNumberType
  | DoubleType
  | BigIntConstructor
  | Type<unknown>
  | BindableSchema
  | Readonly<Record<string, string | number>>
  | readonly BindableType[];

export interface BindableOptions {
  /** The property is a map with text keys, or a set, of the given type. */
  readonly collection?: 'map' | 'set';
  readonly converter?: ConverterSource;
  /** How many steps, each a `.` or a `[`, a name may take below the property. */
  readonly depth?: number;
  /**
   * On a list of objects: the property by which a posted row finds its loaded row. A row with no key is
   * new, and a loaded row that was not posted is removed.
   */
  readonly key?: string;
}

/** What is said of a property from outside its class. It makes nothing bindable, and `@Bindable` wins over it. */
export interface PropertyRule {
  readonly converter?: ConverterSource;
  /** The type of the items of a list, a set or a map. */
  readonly item?: BindableType;
  /** The type of a map's keys. */
  readonly mapKey?: BindableType;
  /** `members(3).name` then means the item in which this property is 3. */
  readonly keyProperty?: string;
  /** Adds that item if there is none. */
  readonly createIfNull?: boolean;
}

/** Asked once for each property of a class, when the class is first used. */
export type PropertyRules = (type: Type<object>, property: string) => PropertyRule | undefined;

export interface Declaration extends BindableOptions {
  readonly type?: (() => unknown) | undefined;
}

const properties = new WeakMap<object, Map<string, Declaration>>();
const wholeClasses = new WeakSet<object>();
const extendedClasses = new WeakSet<object>();
const classesByProperty = new Map<string, Set<Type<object>>>();

function noteMark(type: Type<object>, names: Iterable<string>): void {
  for (const ancestor of lineage(type).slice(1)) extendedClasses.add(ancestor);
  for (const name of names) {
    remember(classesByProperty, name, () => new Set()).add(type);
    leaveTrace(type, name);
  }
}

/**
 * On a property: requests may set it. On a class: so may every property that has a class-validator rule.
 *
 * @example
 * class Order {
 *   @Bindable() email: string = '';
 *   @Bindable(() => [Line]) lines: Line[] = [];
 * }
 */
export function Bindable(options?: BindableOptions): PropertyDecorator & ClassDecorator;
export function Bindable(type: () => BindableType, options?: BindableOptions): PropertyDecorator;
export function Bindable(
  first?: BindableOptions | (() => BindableType),
  second?: BindableOptions,
): PropertyDecorator & ClassDecorator {
  const declaration: Declaration =
    typeof first === 'function' ? { ...second, type: first } : { ...first, ...second };
  return (target: object, property?: string | symbol): void => {
    if (property === undefined) {
      wholeClasses.add(target);
      noteMark(target as Type<object>, rulesByProperty(target as Type<object>).keys());
    } else if (typeof property === 'string' && typeof target !== 'function') {
      remember(properties, target.constructor, () => new Map()).set(property, declaration);
      noteMark(target.constructor as Type<object>, [property]);
    } else {
      throw new TypeError(
        `@Bindable() cannot go on ${String(property)}: it needs an instance property with a plain name.`,
      );
    }
  };
}

export function declaredProperties(type: Type<object>): ReadonlyMap<string, Declaration> {
  return properties.get(type) ?? new Map();
}

export function isBindableAsWhole(type: Type<object>): boolean {
  return wholeClasses.has(type);
}

/** Some subclass has bindable properties of its own. */
export function isExtended(type: Type<object>): boolean {
  return extendedClasses.has(type);
}

export function classesMarking(property: string): Iterable<Type<object>> {
  return classesByProperty.get(property) ?? [];
}
