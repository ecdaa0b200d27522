import { Readable } from 'node:stream';
import type { Type } from '@nestjs/common';
import { ActionContext } from '../action/action-context.js';
import { Scope } from '../action/scope.js';
import { classOf, isNothing, isObject, isPlainObject, type Bag } from '../support/classes.js';
import { isPromise } from '../support/maybe-promise.js';
import { UnawaitedError } from '../support/unawaited-error.js';
import { INJECTABLE_WATERMARK } from '../support/nest-internals.js';
import type { Invocation } from '../invocation/invocation.js';
import { ExposedMembers, serializeOptionsOf, type Member } from './exposed-members.js';

export interface PlainDataOptions {
  /** What to do with the value at a path such as `users[0].name`. `search` keeps it for what is kept in it. */
  readonly verdict?: ((path: string) => 'keep' | 'drop' | 'search') | undefined;
  readonly skipNulls?: boolean;
  readonly keepMaps?: boolean;
  /** What stands for a cycle. Without it, a cycle is an error. */
  readonly cycle?: string;
}

/** A service that the action fetched for itself. Actions have the mark too, but they are on the stack. */
function isInjectable(value: object): boolean {
  return Reflect.hasOwnMetadata(INJECTABLE_WATERMARK, classOf(value) ?? Object);
}

/** Copies a value as plain data, without what the library or Nest put on the action, or `@Exclude` hides. */
export function toPlainData(root: unknown, invocation: Invocation, options: PlainDataOptions = {}): unknown {
  const { runtime, context, endpoint } = invocation;
  const { injected } = runtime;
  const serializeOptions = serializeOptionsOf(endpoint);
  const ancestors = new Map<object, string>();

  const isMachinery = (value: unknown): boolean =>
    typeof value === 'function' ||
    typeof value === 'symbol' ||
    (isObject(value) &&
      (injected.isService(value) ||
        (isInjectable(value) && !context.stack.objects.includes(value)) ||
        [context.incoming, context.reply, context.parameters, context.stack, invocation].includes(
          value as never,
        ) ||
        [Scope, ActionContext, Readable].some((type) => value instanceof type)));

  const members = (entries: Iterable<Member>, path: string): [string, unknown][] =>
    [...entries].flatMap(([key, item, declared]) => {
      const name = String(key);
      if (options.skipNulls === true && isNothing(item)) return [];
      const value = copy(item, path === '' ? name : `${path}.${name}`, declared);
      return value === undefined ? [] : [[name, value] as [string, unknown]];
    });

  const copyObject = (value: Bag, source: object, path: string, declared?: Type<object>): unknown => {
    if (Array.isArray(value) || value instanceof Set) {
      return [...value].flatMap((item, index) => {
        const plain = copy(item ?? null, `${path}[${index}]`, declared);
        return plain === undefined ? [] : [plain];
      });
    }
    if (value instanceof Map) {
      const entries = members(
        [...value].map(([key, item]): Member => [key, item, declared]),
        path,
      );
      return options.keepMaps === true ? new Map(entries) : Object.fromEntries(entries);
    }
    const type = isPlainObject(source) ? declared : classOf(source);
    if (type === undefined) return Object.fromEntries(members(Object.entries(value), path));
    const exposed = ExposedMembers.of(type, serializeOptions);
    const isInjected = (name: string): boolean => injected.isProperty(value, name);
    // toJSON() has chosen the members, but may well have copied one that is excluded.
    const entries =
      value === source
        ? exposed.list(value, isInjected)
        : Object.entries(value).filter(([name]) => !exposed.excludes(name) && !isInjected(name));
    return Object.fromEntries(members(entries, path));
  };

  function copy(given: unknown, path: string, declared?: Type<object>): unknown {
    if (isMachinery(given)) return undefined;
    const value: unknown = isObject(given) && typeof given.toJSON === 'function' ? given.toJSON() : given;
    const verdict = path === '' ? undefined : options.verdict?.(path);
    if (isPromise(value)) {
      if (verdict !== 'drop' && verdict !== 'search') throw new UnawaitedError(value);
      // It is not sent, but its rejection would still end the process.
      if (value instanceof Promise) value.catch(() => {});
      return undefined;
    }
    if (verdict === 'drop' || (verdict === 'search' && (!isObject(value) || ancestors.has(given as object))))
      return undefined;
    if (!isObject(value)) return typeof value === 'bigint' ? String(value) : value;
    const earlier = ancestors.get(given as object);
    if (earlier !== undefined) {
      if (options.cycle !== undefined) return options.cycle;
      throw new TypeError(
        `${endpoint.place}: the result has a cycle, since ${path} is ${earlier || 'the root'} again. ` +
          'Name a narrower root, list it in excludeProperties, or give the class a toJSON().',
      );
    }
    ancestors.set(given as object, path);
    const plain = copyObject(value, given as object, path, declared);
    ancestors.delete(given as object);
    return verdict === 'search' && Object.keys(plain as object).length === 0 ? undefined : plain;
  }

  return copy(root, '');
}
