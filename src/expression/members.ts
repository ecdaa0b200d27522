import { LRUCache } from 'lru-cache';
import { Scope } from '../action/scope.js';
import { callMethod, classOf, isNothing, isObject, isPlainObject, type Bag } from '../support/classes.js';
import { ExpressionError } from '../support/errors.js';
import { loadedValue } from '../support/lazy-values.js';
import { capitalize, detached } from '../support/text.js';
import { COMMON, RECORD, builtInMethods, mapEntry } from './built-in-methods.js';
import { classNamed } from './classes.js';
import { present, textOf } from './operators.js';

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

/** A property is slow to read by a name that was just put together. A name may be request text. */
const knownGetters = new LRUCache<string, readonly string[]>({ max: 2000 });
const LONGEST_KEPT = 64;

/** The Java getters that count as the property. */
export function gettersOf(name: string): readonly string[] {
  const known = knownGetters.get(name);
  if (known !== undefined) return known;
  const isKept = name.length <= LONGEST_KEPT;
  const own = isKept ? detached(name) : name;
  const getters = own === '' ? [] : [`get${capitalize(own)}`, `is${capitalize(own)}`];
  if (isKept) knownGetters.set(own, getters);
  return getters;
}

/** The property that a call such as `getTotal()` stands for. */
export function propertyOfGetter(method: string): string | undefined {
  const [, first, rest] = /^(?:get|is)(\p{Lu})(.*)$/u.exec(method) ?? [];
  return first === undefined ? undefined : first.toLowerCase() + rest!;
}

function fromGetters(bean: Bag, getters: readonly string[]): unknown {
  present(bean);
  for (const getter of getters) {
    const method = bean[getter];
    if (typeof method === 'function' && method.length === 0 && declares(bean, getter)) {
      return asValue(method.call(bean));
    }
  }
  return ABSENT;
}

function beanProperty(bean: Bag, name: string, getters: readonly string[] | undefined): unknown {
  if (declares(bean, name)) {
    const value = bean[name];
    if (typeof value !== 'function') return asValue(loadedValue(bean, name, value));
  }
  return fromGetters(bean, getters ?? gettersOf(name));
}

/**
 * `target.name`, where a Java getter such as `getModel()` counts as a property.
 *
 * @param getters `gettersOf(name)`, from a caller that asks for the name again and again.
 */
export function findProperty(target: unknown, name: string, getters?: readonly string[]): unknown {
  if (isNothing(target)) return ABSENT;
  const methods = builtInMethods(target);
  if (methods === undefined) return beanProperty(target as Bag, name, getters);
  if (target instanceof Scope) return target.has(name) ? asValue(target.get(name)) : ABSENT;
  const pseudo = methods.get(PSEUDO_PROPERTIES.get(name) ?? '');
  if (pseudo !== undefined) return pseudo(target);
  if (target instanceof Map) return target.has(name) ? asValue(target.get(name)) : ABSENT;
  return name === 'length' && (typeof target === 'string' || Array.isArray(target)) ? target.length : ABSENT;
}

export type Finder = (target: unknown) => unknown;

/** `findProperty` for one place in an expression, which meets objects of the same class again and again. */
export function finderFor(name: string): Finder {
  if (name in Object.prototype) return (target) => findProperty(target, name);
  const getters = gettersOf(name);
  let beanClass: unknown = ABSENT;
  return (target) => {
    if (!isObject(target)) return findProperty(target, name);
    // Reading this is much cheaper than asking for the prototype.
    if (target.constructor !== beanClass) {
      if (builtInMethods(target) !== undefined) return findProperty(target, name);
      beanClass = target.constructor;
    }
    const value = target[name];
    if (typeof value === 'object') return asValue(loadedValue(target, name, value));
    const isThere = typeof value !== 'function' && (value !== undefined || name in target);
    return isThere ? value : fromGetters(target, getters);
  };
}

export function readProperty(target: unknown, name: string): unknown {
  const value = findProperty(target, name);
  return value === ABSENT ? undefined : value;
}

/** A dictionary has no prototype. A plain row that lacks its `size` must not give the number of its columns. */
export function isDictionary(value: unknown): value is Bag {
  return isObject(value) && Object.getPrototypeOf(value) === null;
}

/** What only a dot finds, and never the search down the stack, where it would hide the action's property. */
export function impliedProperty(target: unknown, name: string): unknown {
  if (isNothing(target)) return undefined;
  if (name === 'class') return classNamed(target);
  const methods = isDictionary(target) ? RECORD : builtInMethods(target);
  const method = name === 'iterator' || name === 'entrySet' ? name : PSEUDO_PROPERTIES.get(name);
  return method === undefined ? undefined : methods?.get(method)?.(target);
}

/** `target[key]`. On a map it always means the entry, even one named `size`. */
export function readIndex(target: unknown, key: unknown): unknown {
  if (target instanceof Map) return asValue(mapEntry(target, key));
  const indexed = typeof target === 'string' || Array.isArray(target);
  if (indexed && /^\d+$/.test(textOf(key))) return asValue(target[Number(key)]);
  return isNothing(key) ? undefined : readProperty(target, textOf(key));
}

/** An expression called what is not there. Struts takes that for null. */
export class NoSuchMethodError extends ExpressionError {}

export function invoke(target: unknown, name: string, args: unknown[]): unknown {
  if (isNothing(present(target))) return undefined;
  if (ownMethod(target, name)) return asValue(callMethod(target as object, name, ...args));
  const method = builtInMethods(target)?.get(name) ?? COMMON.get(name);
  if (method !== undefined) return asValue(method(target, ...args));
  const property = args.length === 0 ? propertyOfGetter(name) : undefined;
  const value = property === undefined ? ABSENT : findProperty(target, property);
  if (value !== ABSENT) return value;
  if (name === 'getClass') return classNamed(target);
  const ofRecord = isPlainObject(target) ? RECORD.get(name) : undefined;
  if (ofRecord !== undefined) return asValue(ofRecord(target, ...args));
  const kind = isObject(target) ? (classOf(target)?.name ?? 'object') : typeof target;
  throw new NoSuchMethodError(`${kind} has no method ${name}() that an expression may call`);
}
