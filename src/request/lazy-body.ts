import { inspect } from 'node:util';
import { addField, type EncodedForm, type Fields } from './form-encoding.js';

const UNREAD = Symbol('unread form');

interface Holder extends Fields {
  [UNREAD]: EncodedForm | undefined;
}

function filled(fields: Holder): Holder {
  const form = fields[UNREAD];
  if (form === undefined) return fields;
  Reflect.deleteProperty(fields, UNREAD);
  Object.setPrototypeOf(fields, null);
  form.forEach((name, value) => addField(fields, name, value));
  return fields;
}

const HANDLER: ProxyHandler<Holder> = {
  get: (fields, name) => (name === UNREAD ? fields[UNREAD] : Reflect.get(filled(fields), name)),
  set: (fields, name, value) => Reflect.set(filled(fields), name, value),
  has: (fields, name) => name in filled(fields),
  ownKeys: (fields) => Reflect.ownKeys(filled(fields)),
  getPrototypeOf: () => null,
  getOwnPropertyDescriptor: (fields, name) => Reflect.getOwnPropertyDescriptor(filled(fields), name),
  defineProperty: (fields, name, descriptor) => Reflect.defineProperty(filled(fields), name, descriptor),
  deleteProperty: (fields, name) => Reflect.deleteProperty(filled(fields), name),
  preventExtensions: (fields) => Reflect.preventExtensions(filled(fields)),
};

class Unread {
  [UNREAD]: EncodedForm;

  constructor(form: EncodedForm) {
    this[UNREAD] = form;
  }

  /** console.log looks past a proxy's traps. */
  [inspect.custom](): object {
    return { ...this };
  }
}

/**
 * `request.body` for a form. Building an object of its fields costs more than binding them, so that
 * waits until a guard, a hook or an action looks at it.
 */
export function lazyBody(form: EncodedForm): Fields {
  return new Proxy(new Unread(form) as unknown as Holder, HANDLER);
}

/** The form behind a body that nobody has looked at, and so nobody has changed. */
export function unreadForm(body: object): EncodedForm | undefined {
  return (body as Holder)[UNREAD];
}
