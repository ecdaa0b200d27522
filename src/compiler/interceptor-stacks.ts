import type { NestInterceptor, Type } from '@nestjs/common';
import { BUILT_IN_INTERCEPTORS } from '../interceptors/built-ins.js';
import type { BuiltIn } from '../interceptors/interceptor-site.js';
import { ForgeryCheck } from '../interceptors/forgery-check.js';
import { classOf, hasMethod, isObject } from '../support/classes.js';
import { suggest } from '../support/text.js';
import { interceptorClassOf } from './declarations.js';
import type { ActionDefinition, InterceptorReference, Params } from '../definitions/definitions.js';
import type { Package } from './packages.js';
import { TOKEN_SLOT } from '../definitions/struts-default.js';

/** One interceptor of a flattened stack. */
export interface InterceptorItem {
  readonly name: string;
  /** The stacks that it came through, outermost first. */
  readonly via: readonly string[];
  readonly params: Params;
  readonly source:
    | { builtIn: BuiltIn }
    | { type: Type<NestInterceptor>; actionPackage: Package }
    | { instance: NestInterceptor };
  readonly isTokenSlot?: boolean;
}

function paramsOf(reference: InterceptorReference | undefined): Params {
  return (isObject(reference) && (reference as { params?: Params }).params) || {};
}

function isInstance(reference: unknown): reference is NestInterceptor {
  return isObject(reference) && typeof reference.intercept === 'function';
}

function builtInItem(name: string, params: Params = {}): InterceptorItem {
  return { name, via: [], params, source: { builtIn: BUILT_IN_INTERCEPTORS[name]! } };
}

function classItem(
  name: string | undefined,
  definition: InterceptorReference | undefined,
  actionPackage: Package,
  params: Params,
): InterceptorItem {
  const type = interceptorClassOf(definition);
  if (type === undefined || !hasMethod(type, 'intercept')) {
    throw new Error(
      `The interceptor ${name ?? type?.name ?? String(type)} is no class with an intercept() method. Implement NestInterceptor.`,
    );
  }
  return {
    name: name ?? type.name,
    via: [],
    params: { ...paramsOf(definition), ...params },
    source: { type, actionPackage },
  };
}

/** `interceptor.param` reaches every interceptor of that name; stack names before it narrow the choice. */
function applyOverrides(
  items: readonly InterceptorItem[],
  overrides: Params,
  stackName: string,
): InterceptorItem[] {
  let changed = [...items];
  for (const [key, value] of Object.entries(overrides)) {
    const prefixOf = ({ via, name }: InterceptorItem): string | undefined =>
      [...via, name]
        .map((_, from, path) => `${path.slice(from).join('.')}.`)
        .find((prefix) => key.startsWith(prefix));
    if (!changed.some(prefixOf)) {
      const remedy = key.includes('.')
        ? suggest(
            key.slice(0, key.lastIndexOf('.')),
            changed.map(({ name }) => name),
          )
        : '';
      throw new Error(
        `The parameter "${key}" names no interceptor of the stack ${stackName}. Write it as interceptor.param. ${remedy}`.trim(),
      );
    }
    changed = changed.map((item) => {
      const prefix = prefixOf(item);
      return prefix === undefined
        ? item
        : { ...item, params: { ...item.params, [key.slice(prefix.length)]: value } };
    });
  }
  return changed;
}

function expandName(
  name: string,
  params: Params,
  from: Package,
  open: readonly unknown[],
): InterceptorItem[] {
  for (const actionPackage of from.line) {
    const { interceptors = {}, stacks = {} } = actionPackage.definition;
    if (Object.hasOwn(interceptors, name))
      return [classItem(name, interceptors[name], actionPackage, params)];
    const references = Object.hasOwn(stacks, name) ? stacks[name] : undefined;
    // A stack that names itself means the inherited one, as when a package wraps defaultStack.
    if (references === undefined || references === open.at(-1)) continue;
    if (open.includes(references))
      throw new Error(`The stack ${name} contains itself. Remove one of the references.`);
    const items = expandStack(references, actionPackage, [...open, references]);
    return applyOverrides(
      items.map((item) => ({ ...item, via: [name, ...item.via] })),
      params,
      name,
    );
  }
  if (Object.hasOwn(BUILT_IN_INTERCEPTORS, name)) return [builtInItem(name, params)];
  const declared = from.line.flatMap(({ definition }) =>
    Object.keys({ ...definition.interceptors, ...definition.stacks }),
  );
  throw new Error(
    `There is no interceptor or stack "${name}". ${suggest(name, [...declared, ...Object.keys(BUILT_IN_INTERCEPTORS)])}`,
  );
}

/** Flattens a list. Names are looked up from the package in which they are written. */
export function expandStack(
  references: readonly InterceptorReference[],
  from: Package,
  open: readonly unknown[] = [],
): InterceptorItem[] {
  return references.flatMap((reference): InterceptorItem[] => {
    if (reference === TOKEN_SLOT) return [{ ...builtInItem(TOKEN_SLOT.name), isTokenSlot: true }];
    if (typeof reference === 'string') return expandName(reference, {}, from, open);
    if (isInstance(reference)) {
      return [
        {
          name: classOf(reference)?.name ?? 'interceptor',
          via: [],
          params: {},
          source: { instance: reference },
        },
      ];
    }
    if (typeof reference === 'object' && reference !== null && 'name' in reference)
      return expandName(reference.name, paramsOf(reference), from, open);
    return [classItem(undefined, reference, from, {})];
  });
}

export function isBuiltIn({ source }: InterceptorItem, ...names: string[]): boolean {
  return 'builtIn' in source && names.some((name) => source.builtIn === BUILT_IN_INTERCEPTORS[name]);
}

/** It is dropped from the stack of an action that is not strict. */
const FORGERY_CHECK: InterceptorItem = {
  name: 'strict',
  via: [],
  params: {},
  source: { builtIn: ForgeryCheck },
};

/** With no slot, the checks go just inside the exception mappings, but never after binding. */
function placeOfChecks(items: readonly InterceptorItem[]): number {
  const slot = items.findIndex((item) => item.isTokenSlot);
  const binding = items.findIndex((item) => isBuiltIn(item, 'alias', 'params', 'json'));
  if (slot !== -1 && (binding === -1 || slot < binding)) return slot;
  const first = items.findIndex((item) => isBuiltIn(item, 'exception', 'alias', 'params', 'json'));
  return first !== -1 && isBuiltIn(items[first]!, 'exception') ? first + 1 : 0;
}

/** Adds strict's check, and applies the action's `token` option. A token check in the stack replaces the slot. */
export function armToken(
  items: readonly InterceptorItem[],
  token: ActionDefinition['token'],
): InterceptorItem[] {
  if (![undefined, false, true, 'replay'].includes(token))
    throw new Error(`token is ${JSON.stringify(token)}. Make it true or 'replay'.`);
  const tokenCheck = (params?: Params): InterceptorItem =>
    builtInItem(token === 'replay' ? 'tokenSession' : 'token', params);
  const isTokenCheck = (item: InterceptorItem): boolean =>
    !item.isTokenSlot && isBuiltIn(item, 'token', 'tokenSession');
  const asked =
    token && !items.some(isTokenCheck) ? [tokenCheck(items.find((item) => item.isTokenSlot)?.params)] : [];
  return items
    .map((item) => (token && isTokenCheck(item) && isBuiltIn(item, 'token') ? tokenCheck(item.params) : item))
    .toSpliced(placeOfChecks(items), 0, FORGERY_CHECK, ...asked)
    .filter((item) => !item.isTokenSlot);
}
