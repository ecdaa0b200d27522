import type { Type } from '@nestjs/common';
import { remember } from '../../support/memo.js';
import type { WrittenRule } from './written-rule.js';

export interface ValidationOptions {
  /** @default the property that the decorator is on */
  readonly fieldName?: string;
  /** As in a validation file, such as `{ min: 1, maxExpression: '${limit}' }`. */
  readonly params?: Readonly<Record<string, string | number | boolean>>;
  /** With `key`, the text for when no bundle has that key. */
  readonly message?: string;
  readonly key?: string;
  /** Expressions for the `{0}`, `{1}` and so on of the key's text. */
  readonly messageParams?: readonly string[];
  readonly shortCircuit?: boolean;
  /**
   * The action's methods for which it counts.
   * @default all that are validated
   */
  readonly methods?: readonly string[];
}

export interface DecoratedRule extends WrittenRule {
  readonly methods: readonly string[] | undefined;
}

/** By class, and then by property, where the class's own are under the empty name. */
const decorated = new WeakMap<object, Map<string, DecoratedRule[]>>();

/**
 * One of Struts' validators on a property or a class, in place of Java's annotation. It runs with the
 * rules of the class's validation file, and so only in an application that `loadStrutsApp` loaded.
 *
 * @example @Validation('int', { params: { min: 18 }, message: 'Members are ${min} or older' }) age?: number;
 */
export function Validation(
  type: string,
  options: ValidationOptions = {},
): PropertyDecorator & ClassDecorator {
  return (target: object, property?: string | symbol): void => {
    const name = property === undefined ? '' : String(property);
    const byProperty = remember(
      decorated,
      property === undefined ? target : target.constructor,
      () => new Map(),
    );
    // Decorators are applied from the last to the first.
    remember(byProperty, name, (): DecoratedRule[] => []).unshift({
      type,
      fieldName: options.fieldName ?? (name || undefined),
      params: Object.fromEntries(
        Object.entries(options.params ?? {}).map(([key, value]) => [key, String(value)]),
      ),
      message: { text: options.message ?? '', key: options.key, params: options.messageParams ?? [] },
      shortCircuit: options.shortCircuit ?? false,
      methods: options.methods,
    });
  };
}

/** The class's own rules, without those that it inherits. As in a file, those of no field come first. */
export function decoratedRules(type: Type<object>): DecoratedRule[] {
  const rules = [...(decorated.get(type)?.values() ?? [])].flat();
  return rules.sort((a, b) => Number(a.fieldName !== undefined) - Number(b.fieldName !== undefined));
}
