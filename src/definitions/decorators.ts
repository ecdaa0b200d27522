import type { Type } from '@nestjs/common';
import type { ResultDefinition } from '../action/result-definition.js';
import type { ExceptionMappingDefinition } from '../interceptors/interceptor-site.js';
import { lineage } from '../support/classes.js';
import { remember } from '../support/memo.js';
import type { ActionDefinition, InterceptorReference, Params } from './definitions.js';

export type ActionOptions = Omit<ActionDefinition, 'name' | 'class' | 'source'>;

type ClassOrMethodDecorator = ClassDecorator & MethodDecorator;

/** What the decorators said of a class, or of one of its methods. */
interface Notes {
  namespace?: string;
  readonly actions: (ActionOptions & { name: string | undefined })[];
  readonly results: [string, string | ResultDefinition][];
  readonly interceptors: InterceptorReference[];
  readonly exceptionMappings: ExceptionMappingDefinition[];
}

const THE_CLASS = '';
const notes = new WeakMap<object, Map<string, Notes>>();

/** Decorators run from the bottom up, so each adds at the front to keep the order in which they are written. */
function decorator(note: (notes: Notes) => unknown): ClassOrMethodDecorator {
  return (target: object, method?: string | symbol): void => {
    const ofClass = remember(notes, method === undefined ? target : target.constructor, () => new Map());
    const blank = (): Notes => ({ actions: [], results: [], interceptors: [], exceptionMappings: [] });
    note(remember(ofClass, String(method ?? THE_CLASS), blank));
  };
}

/** @example @Namespace('/shop') */
export function Namespace(namespace: string): ClassDecorator {
  return decorator((found) => (found.namespace = namespace));
}

/**
 * Declares an action for this method, or on a class for its `execute`. With no name, `placeOrder`
 * and `PlaceOrderAction` both give `place-order`.
 *
 * @example @Action('place', { token: true, results: { success: 'receipt' } })
 */
export function Action(name?: string, options?: ActionOptions): ClassOrMethodDecorator {
  return decorator(({ actions }) => actions.unshift({ ...options, name }));
}

/** A result for this method's actions, or on a class for all of its actions. */
export function Result(name: string, result: string | ResultDefinition): ClassOrMethodDecorator {
  return decorator(({ results }) => results.unshift([name, result]));
}

/** Adds to the list that replaces the default stack. A class's entries come before a method's. */
export function InterceptorRef(reference: InterceptorReference, params?: Params): ClassOrMethodDecorator {
  let complete = reference;
  if (params !== undefined && typeof reference === 'string') complete = { name: reference, params };
  if (params !== undefined && typeof reference === 'function') complete = { class: reference, params };
  return decorator(({ interceptors }) => interceptors.unshift(complete));
}

/** @example @ExceptionMapping(SoldOutError, 'soldOut') */
export function ExceptionMapping(
  exception: ExceptionMappingDefinition['exception'],
  result: string,
): ClassOrMethodDecorator {
  return decorator(({ exceptionMappings }) => exceptionMappings.unshift({ exception, result }));
}

function kebab(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, '-').toLowerCase();
}

/** The actions that a class declares. Results, interceptors and mappings are inherited; `@Action` is not. */
export function decoratedActions(type: Type<object>): {
  namespace: string | undefined;
  actions: ActionDefinition[];
} {
  const notesFor = (member: string): Notes[] =>
    lineage(type).flatMap((level) => notes.get(level)?.get(member) ?? []);
  const actions = [...(notes.get(type) ?? [])].flatMap(([member, own]) =>
    own.actions.map(({ name, ...options }): ActionDefinition => {
      const method = member === THE_CLASS ? (options.method ?? 'execute') : member;
      const nearestFirst = [...notesFor(method), ...notesFor(THE_CLASS)];
      const outermostFirst = nearestFirst.toReversed();
      const interceptors = [
        ...outermostFirst.flatMap((found) => found.interceptors),
        ...(options.interceptors ?? []),
      ];
      return {
        ...options,
        name: name ?? kebab(member === THE_CLASS ? type.name.replace(/(?<=.)Action$/, '') : member),
        class: type,
        method,
        results: {
          ...Object.fromEntries(outermostFirst.flatMap((found) => found.results)),
          ...options.results,
        },
        interceptors: interceptors.length > 0 ? interceptors : options.interceptors,
        exceptionMappings: [
          ...(options.exceptionMappings ?? []),
          ...nearestFirst.flatMap((found) => found.exceptionMappings),
        ],
        source: `${type.name}.${method}`,
      };
    }),
  );
  return {
    namespace: notesFor(THE_CLASS).find((found) => found.namespace !== undefined)?.namespace,
    actions,
  };
}
