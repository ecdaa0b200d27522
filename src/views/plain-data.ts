import { Readable } from 'node:stream';
import { INJECTABLE_WATERMARK } from '@nestjs/common/constants.js';
import { ActionContext } from '../action/action-context.js';
import { Scope } from '../action/scope.js';
import { classOf, isNothing, isObject, type Bag } from '../support/classes.js';
import type { Invocation } from '../invocation/invocation.js';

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

/** Copies a value as plain data, without what the library or Nest put on the action. */
export function toPlainData(root: unknown, invocation: Invocation, options: PlainDataOptions = {}): unknown {
  const { runtime, context, endpoint } = invocation;
  const { injected } = runtime;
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

  const members = (owner: object, entries: Iterable<[unknown, unknown]>, path: string): [string, unknown][] =>
    [...entries].flatMap(([key, item]) => {
      const name = String(key);
      if (injected.isProperty(owner, name) || (options.skipNulls === true && isNothing(item))) return [];
      const value = copy(item, path === '' ? name : `${path}.${name}`);
      return value === undefined ? [] : [[name, value] as [string, unknown]];
    });

  const copyObject = (value: Bag, path: string): unknown => {
    if (Array.isArray(value) || value instanceof Set) {
      return [...value].flatMap((item, index) => {
        const plain = copy(item ?? null, `${path}[${index}]`);
        return plain === undefined ? [] : [plain];
      });
    }
    if (!(value instanceof Map)) return Object.fromEntries(members(value, Object.entries(value), path));
    return options.keepMaps === true
      ? new Map(members(value, value, path))
      : Object.fromEntries(members(value, value, path));
  };

  function copy(given: unknown, path: string): unknown {
    if (isMachinery(given)) return undefined;
    const value: unknown = isObject(given) && typeof given.toJSON === 'function' ? given.toJSON() : given;
    const verdict = path === '' ? undefined : options.verdict?.(path);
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
    const plain = copyObject(value, path);
    ancestors.delete(given as object);
    return verdict === 'search' && Object.keys(plain as object).length === 0 ? undefined : plain;
  }

  return copy(root, '');
}
