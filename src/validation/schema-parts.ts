import { isObject, type Bag } from '../support/classes.js';

const PART = 'nestjs-actions-part-';
const MOST_PARTS = 200;

/** The schemas inside Sets and Maps. No library writes those out, so each becomes a definition of the document. */
export class SchemaParts {
  readonly byName = new Map<string, unknown>();
  readonly #names = new Map<unknown, string>();

  /** The keywords for a type that JSON lacks. */
  native(nativeType: unknown, key: unknown, value: unknown): Bag {
    if (nativeType === 'set') return { nativeType, items: this.#refer(value) };
    if (nativeType !== 'map') return { nativeType };
    return { nativeType, propertyNames: this.#refer(key), additionalProperties: this.#refer(value) };
  }

  #refer(schema: unknown): Bag {
    const name = this.#names.get(schema) ?? PART + this.#names.size;
    if (this.#names.size === MOST_PARTS)
      throw new Error(
        'Its schema makes a new Set or Map whenever it is read. Build that part once, in a constant.',
      );
    this.#names.set(schema, name);
    this.byName.set(name, schema);
    return { $ref: `#/$defs/${name}` };
  }
}

/** A document of its own as a definition of another, with its references moved along. */
export function asDefinition(node: unknown, name: string): unknown {
  if (Array.isArray(node)) return node.map((each) => asDefinition(each, name));
  if (!isObject(node)) return node;
  const moved = ([keyword, value]: [string, unknown]): [string, unknown] =>
    keyword === '$ref' && typeof value === 'string' && !value.includes(PART)
      ? [keyword, value.replace(/^#/, `#/$defs/${name}`)]
      : [keyword, asDefinition(value, name)];
  return Object.fromEntries(Object.entries(node).map(moved));
}
