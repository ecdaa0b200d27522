import { Scope } from '../../../action/scope.js';
import { asValue, invoke, ownMethod, readIndex, readProperty } from '../../../expression/members.js';
import {
  callMethod,
  findDescriptor,
  isNothing,
  isNumeric,
  isObject,
  isPlainObject,
} from '../../../support/classes.js';
import { ExpressionError } from '../../../support/errors.js';
import { isPromise } from '../../../support/maybe-promise.js';
import { capitalize, quote } from '../../../support/text.js';
import { UnawaitedError } from '../../../support/unawaited-error.js';
import { Stream, takesLambdas } from './streams.js';
import { Double, plain, textOf, toBoolean, toInteger, toNumber } from './values.js';

/** `target.key` and `target[key]`, which are one operator in EL. */
export function readMember(given: unknown, key: unknown): unknown {
  const target = plain(given);
  if (isNothing(target) || isNothing(key)) return undefined;
  if (isPromise(target)) throw new UnawaitedError(target);
  if (Array.isArray(target) && isNumeric(key)) return asValue(target[toInteger(key)]);
  if (target instanceof Scope) return asValue(target.get(textOf(key)));
  if (target instanceof Map || Array.isArray(target)) return readIndex(target, key);
  return readProperty(target, textOf(key));
}

export function callMember(given: unknown, name: string, args: unknown[]): unknown {
  if (takesLambdas(given)) return invoke(given, name, args);
  const target = plain(given);
  if (name === 'stream' && (Array.isArray(target) || target instanceof Set)) return new Stream(target);
  if (name === 'toString' && !isNothing(target)) return textOf(given);
  if (name === 'doubleValue' && isNumeric(target)) return new Double(Number(target));
  return invoke(target, name, args.map(plain));
}

/** A property has no declared type at run time, so text takes that of the value that it replaces. */
function likeCurrent(value: unknown, current: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (typeof current === 'boolean') return toBoolean(value);
  return isNumeric(current) ? toNumber(value) : value;
}

/** Whether a page may set the property: never a method, nor what every object inherits. */
export function isSettable(bean: object, name: string): boolean {
  if (name in Object.prototype) return false;
  if (ownMethod(bean, `set${capitalize(name)}`)) return true;
  const descriptor = findDescriptor(bean, name);
  return (
    descriptor?.set !== undefined || (descriptor?.writable === true && typeof descriptor.value !== 'function')
  );
}

/** `<c:set target>`, `<jsp:setProperty>` and assignment. Null removes a map's entry. */
export function writeMember(target: unknown, key: unknown, given: unknown): void {
  const value = plain(given);
  const name = textOf(key);
  if (target instanceof Map || target instanceof Scope) {
    const entryKey = (target instanceof Map ? key : name) as string;
    if (isNothing(value)) target.delete(entryKey);
    else target.set(entryKey, value);
  } else if (Array.isArray(target) && toInteger(key) in target) {
    target[toInteger(key)] = value;
  } else if (isObject(target) && !Array.isArray(target) && (isSettable(target, name) || !(name in target))) {
    const converted = isPlainObject(target) ? value : likeCurrent(value, readProperty(target, name));
    const setter = `set${capitalize(name)}`;
    if (ownMethod(target, setter)) callMethod(target, setter, converted);
    else target[name] = converted;
  } else {
    throw new ExpressionError(
      `The property ${quote(name)} cannot be set${isNothing(target) ? ' on null' : ''}.`,
    );
  }
}
