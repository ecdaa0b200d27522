import type { Type } from '@nestjs/common';
import type { ConverterSource } from '../action/converter.js';
import { remember } from '../support/memo.js';

export interface WholeNumberType {
  readonly wholeNumber: 'Int' | 'Long';
}

/** A whole number of 32 bits, as in Java. */
export const Int: WholeNumberType = Object.freeze({ wholeNumber: 'Int' });
/** Any safe integer. */
export const Long: WholeNumberType = Object.freeze({ wholeNumber: 'Long' });

/** `String`, `Number`, `Boolean`, `Date`, `BigInt`, `Int`, `Long`, an enum, a class, or `[type]` for a list. */
export type BindableType =
  | WholeNumberType
  | BigIntConstructor
  | Type<unknown>
  | Readonly<Record<string, string | number>>
  | readonly BindableType[];

export interface BindableOptions {
  /** The property is a map with text keys, or a set, of the given type. */
  readonly collection?: 'map' | 'set';
  readonly converter?: ConverterSource;
  /** How many steps, each a `.` or a `[`, a name may take below the property. */
  readonly depth?: number;
}

export interface Declaration extends BindableOptions {
  readonly type?: (() => unknown) | undefined;
}

const properties = new WeakMap<object, Map<string, Declaration>>();
const wholeClasses = new WeakSet<object>();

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
    if (property === undefined) wholeClasses.add(target);
    else if (typeof property === 'string' && typeof target !== 'function') {
      remember(properties, target.constructor, () => new Map()).set(property, declaration);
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
