import type { Type } from '@nestjs/common';
import { classOf, isObject } from '../support/classes.js';

/** Remembers what Nest gave to actions, so that results and chains can leave it out. */
export class Injected {
  readonly #services = new WeakSet<object>();
  readonly #properties = new WeakMap<Type<object>, ReadonlySet<string>>();

  addServices(dependencies: readonly unknown[]): void {
    for (const dependency of dependencies) if (isObject(dependency)) this.#services.add(dependency);
  }

  /** An injected string, such as a key, has no identity, so it is known by the property that holds it. */
  addProperties(type: Type<object>, names: readonly string[]): void {
    this.#properties.set(type, new Set(names));
  }

  isService(value: unknown): boolean {
    return isObject(value) && this.#services.has(value);
  }

  isProperty(owner: object, name: string): boolean {
    const type = classOf(owner);
    return type !== undefined && this.#properties.get(type)?.has(name) === true;
  }
}
