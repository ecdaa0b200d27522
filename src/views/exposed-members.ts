import type { Type } from '@nestjs/common';
import type { Endpoint } from '../invocation/endpoint.js';
import {
  TO_PLAIN,
  exposureOf,
  transformerType,
  transformsOf,
  type Exposure,
  type Transform,
} from '../support/class-transformer-internals.js';
import { callMethod, type Bag } from '../support/classes.js';
import { remember } from '../support/memo.js';
import { SERIALIZE_OPTIONS_METADATA } from '../support/nest-internals.js';

/** A name, its value, and the class that `@Type` gives the value. */
export type Member = [name: unknown, value: unknown, declared?: Type<object> | undefined];

/** What Nest's `@SerializeOptions` says. */
interface SerializeOptions {
  readonly groups?: readonly string[];
  readonly version?: number;
}

const NO_OPTIONS: SerializeOptions = {};

export function serializeOptionsOf({ type, method }: Endpoint): SerializeOptions {
  return (Reflect.getMetadata(SERIALIZE_OPTIONS_METADATA, (type.prototype as Bag)[method] as object) ??
    Reflect.getMetadata(SERIALIZE_OPTIONS_METADATA, type) ??
    NO_OPTIONS) as SerializeOptions;
}

interface PropertyRules {
  readonly transforms: readonly Transform[];
  readonly declared: Type<object> | undefined;
}

/** What class-transformer's decorators say of sending a class's instances. */
export class ExposedMembers {
  static readonly #known = new WeakMap<SerializeOptions, WeakMap<Type<object>, ExposedMembers>>();
  readonly #exposure: Exposure | undefined;
  readonly #properties = new Map<string, PropertyRules>();

  private constructor(
    private readonly type: Type<object>,
    private readonly options: SerializeOptions,
  ) {
    this.#exposure = exposureOf(type, TO_PLAIN, options);
  }

  static of(type: Type<object>, options: SerializeOptions): ExposedMembers {
    const byClass = remember(ExposedMembers.#known, options, () => new WeakMap());
    return remember(byClass, type, () => new ExposedMembers(type, options));
  }

  excludes(name: unknown): boolean {
    return this.#exposure?.excluded.has(String(name)) ?? false;
  }

  /** As `ClassSerializerInterceptor` would send them. */
  list(object: Bag, isHidden: (property: string) => boolean): Member[] {
    const exposure = this.#exposure;
    const own = exposure?.onlyExposed === true ? [] : Object.keys(object);
    const names = exposure === undefined ? own : [...new Set([...own, ...exposure.exposed.keys()])];
    return names
      .filter((key) => !this.excludes(key) && !isHidden(key))
      .map((key) => {
        const { transforms, declared } = this.#rulesOf(key);
        const outside = exposure?.exposed.get(key);
        let value = object[key];
        if (outside !== undefined && typeof value === 'function') value = callMethod(object, key);
        for (const transform of transforms)
          value = transform({ value, key, obj: object, type: TO_PLAIN, options: this.options });
        return [outside ?? key, value, declared];
      });
  }

  #rulesOf(property: string): PropertyRules {
    const known = this.#properties.get(property);
    if (known !== undefined) return known;
    const declared = transformerType(this.type, property);
    const rules = {
      transforms: transformsOf(this.type, property, TO_PLAIN, this.options),
      declared: typeof declared === 'function' ? (declared as Type<object>) : undefined,
    };
    // An object that serves as a dictionary has names without end.
    if (this.#properties.size < 1000) this.#properties.set(property, rules);
    return rules;
  }
}
