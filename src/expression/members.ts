import { Scope } from '../action/scope.js';
import { callMethod, classOf, isNothing, isObject, type Bag } from '../support/classes.js';
import { ExpressionError } from '../support/errors.js';
import { capitalize } from '../support/text.js';
import { COMMON, builtInMethods, mapEntry } from './built-in-methods.js';
import { textOf } from './operators.js';

/** Tells a missing property from one that holds nothing: the search down the stack stops at the latter. */
export const ABSENT = Symbol('absent');

const PSEUDO_PROPERTIES = new Map([
  ['size', 'size'],
  ['isEmpty', 'isEmpty'],
  ['empty', 'isEmpty'],
  ['keys', 'keys'],
  ['keySet', 'keys'],
  ['values', 'values'],
  ['time', 'getTime'],
]);

/** Functions are not values, so no expression can hold a constructor and go on from there. */
export function asValue(value: unknown): unknown {
  return typeof value === 'function' || value === globalThis || value === process ? undefined : value;
}

/** What every object inherits from `Object.prototype` does not count as its own. */
function declares(object: object, name: string): boolean {
  return name in object && (!(name in Object.prototype) || Object.hasOwn(object, name));
}

export function ownMethod(target: unknown, name: string): boolean {
  if (!isObject(target) || builtInMethods(target) !== undefined) return false;
  return name !== 'constructor' && declares(target, name) && typeof target[name] === 'function';
}

function beanProperty(bean: Bag, name: string): unknown {
  if (declares(bean, name)) {
    const value = bean[name];
    if (typeof value !== 'function') return asValue(value);
  }
  const suffix = capitalize(name);
  if (suffix === '') return ABSENT;
  for (const getter of [`get${suffix}`, `is${suffix}`]) {
    const method = bean[getter];
    if (typeof method === 'function' && method.length === 0 && declares(bean, getter)) {
      return asValue(method.call(bean));
    }
  }
  return ABSENT;
}

/** `target.name`, where a Java getter such as `getModel()` counts as a property. */
export function findProperty(target: unknown, name: string): unknown {
  if (isNothing(target)) return ABSENT;
  const methods = builtInMethods(target);
  if (methods === undefined) return beanProperty(target as Bag, name);
  if (target instanceof Scope) return target.has(name) ? asValue(target.get(name)) : ABSENT;
  const pseudo = methods.get(PSEUDO_PROPERTIES.get(name) ?? '');
  if (pseudo !== undefined) return pseudo(target);
  if (target instanceof Map) return target.has(name) ? asValue(target.get(name)) : ABSENT;
  return name === 'length' && (typeof target === 'string' || Array.isArray(target)) ? target.length : ABSENT;
}

export function readProperty(target: unknown, name: string): unknown {
  const value = findProperty(target, name);
  return value === ABSENT ? undefined : value;
}

/** `target[key]`. On a map it always means the entry, even one named `size`. */
export function readIndex(target: unknown, key: unknown): unknown {
  if (target instanceof Map) return asValue(mapEntry(target, key));
  const indexed = typeof target === 'string' || Array.isArray(target);
  if (indexed && /^\d+$/.test(textOf(key))) return asValue(target[Number(key)]);
  return isNothing(key) ? undefined : readProperty(target, textOf(key));
}

export function invoke(target: unknown, name: string, args: unknown[]): unknown {
  if (isNothing(target)) return undefined;
  if (ownMethod(target, name)) return asValue(callMethod(target, name, ...args));
  const method = builtInMethods(target)?.get(name) ?? COMMON.get(name);
  if (method !== undefined) return asValue(method(target, ...args));
  const getter = args.length === 0 ? /^(?:get|is)(\p{Lu})(.*)$/u.exec(name) : null;
  const value = getter ? findProperty(target, getter[1]!.toLowerCase() + getter[2]!) : ABSENT;
  if (value !== ABSENT) return value;
  const kind = isObject(target) ? (classOf(target)?.name ?? 'object') : typeof target;
  throw new ExpressionError(`${kind} has no method ${name}() that an expression may call`);
}
