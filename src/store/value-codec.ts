import type { Type } from '@nestjs/common';
import { parse, stringify } from 'devalue';
import { classOf, findDescriptor, isObject, isPlainObject, type Bag } from '../support/classes.js';
import { messageOf } from '../support/errors.js';

type StoredInstance = [className: string, fields: Bag];

const LONE_SURROGATE = /\p{Surrogate}/gu;

/** Dates, maps and the like have a tag of their own, and the codec knows them or refuses them. */
function isInstance(value: unknown): value is object {
  return (
    isObject(value) && !isPlainObject(value) && Object.prototype.toString.call(value) === '[object Object]'
  );
}

/** Session values as text. Every store holds this text, so a value behaves alike in all of them. */
export class ValueCodec {
  readonly #classes = new Map<string, Type<object>>();
  readonly #names = new Map<unknown, string>();
  readonly #reducers = {
    Instance: (item: unknown): StoredInstance | false =>
      isInstance(item) && [this.#names.get(classOf(item)) ?? '', Object.fromEntries(Object.entries(item))],
    Buffer: (item: unknown): [string] | false => Buffer.isBuffer(item) && [item.toString('base64')],
  };

  /** Instances of this class will come back as instances. Any other comes back as a plain object. */
  register(type: Type<object>, name: string = type.name): void {
    if (this.#classes.has(name)) return;
    this.#classes.set(name, type);
    if (!this.#names.has(type)) this.#names.set(type, name);
  }

  encode(key: string, value: unknown): string {
    try {
      const text = stringify(value, this.#reducers);
      // UTF-8 cannot carry half a character, so Redis would change it.
      return text.replace(LONE_SURROGATE, (half) => `\\u${half.charCodeAt(0).toString(16)}`);
    } catch (error) {
      const path = isObject(error) && typeof error.path === 'string' ? error.path : '';
      throw new Error(`The session cannot store "${key}"${path}: ${messageOf(error)}. Store plain data.`, {
        cause: error,
      });
    }
  }

  decode(text: string): unknown {
    // Most values are a text, such as a user's id, which is stored as the only item of a JSON list.
    if (text.startsWith('["')) return (JSON.parse(text) as [string])[0];
    // In a cycle an instance is asked for before its fields are whole, so they are filled in last.
    const instances = new Map<StoredInstance, object>();
    const value: unknown = parse(text, {
      Instance: (stored: StoredInstance) => {
        if (!instances.has(stored)) instances.set(stored, this.#blank(stored[0]));
        return instances.get(stored);
      },
      Buffer: ([base64]: [string]) => Buffer.from(base64, 'base64'),
    });
    for (const [[, fields], instance] of instances) {
      for (const [name, field] of Object.entries(fields)) {
        if (findDescriptor(instance, name)?.set) (instance as Bag)[name] = field;
        else
          Object.defineProperty(instance, name, {
            value: field,
            writable: true,
            enumerable: true,
            configurable: true,
          });
      }
    }
    return value;
  }

  #blank(name: string): object {
    const type = this.#classes.get(name);
    if (type === undefined) return {};
    return type.length === 0 ? new type() : (Object.create(type.prototype as object) as object);
  }
}
