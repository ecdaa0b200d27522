import type { Type } from '@nestjs/common';
import type { Observable } from 'rxjs';
import type { ActionContext } from '../action/action-context.js';
import type { ActionOutcome, ActionSupport } from '../action/action-support.js';
import type { ResultDefinition } from '../action/result-definition.js';
import type { ActionDefinition, Results } from './definitions.js';

/**
 * The names of your global results, which `defineAction` then does not ask for.
 *
 * @example declare module 'nestjs-actions' { interface GlobalResults { login: true } }
 */
// oxlint-disable-next-line typescript/no-empty-object-type
export interface GlobalResults {}

type Unwrapped<T> =
  Awaited<T> extends infer Value ? (Value extends Observable<infer Item> ? Item : Value) : never;

type ActionMethod<T> = Exclude<
  {
    [K in keyof T]: T[K] extends (context: ActionContext) => infer R
      ? [Unwrapped<R>] extends [string | null | void]
        ? K
        : never
      : never;
  }[keyof T] &
    string,
  Exclude<keyof ActionSupport, 'execute' | 'input'>
>;

/** A method that ActionSupport supplied has its wide type, though its one result is known. */
type Returned<T, M> = M extends keyof T
  ? T[M] extends (...args: never[]) => infer R
    ? [ActionOutcome] extends [R]
      ? { execute: 'success'; input: 'input' }[M & ('execute' | 'input')]
      : Extract<Unwrapped<R>, string>
    : never
  : never;

type Trimmed<S> = S extends ` ${infer Rest}` ? Trimmed<Rest> : S extends `${infer Rest} ` ? Trimmed<Rest> : S;
type Split<S> = S extends `${infer First},${infer Rest}` ? Trimmed<First> | Split<Rest> : Trimmed<S>;

/** A method that returns plain `string` cannot be checked. */
type Missing<Names, Keys> = string extends Names
  ? never
  : '*' extends Split<Keys>
    ? never
    : Exclude<Names, Split<Keys> | keyof GlobalResults | 'none'>;

type ResultsFor<Names, R> = [Missing<Names, keyof R>] extends [never]
  ? { readonly results?: R }
  : { readonly results: R & Readonly<Record<Missing<Names, keyof R> & string, string | ResultDefinition>> };

type CheckedAction<T, M, R> = Omit<ActionDefinition, 'class' | 'method' | 'results'> & {
  readonly class: Type<T>;
  readonly method?: M & (ActionMethod<T> | `${string}{${number}}${string}`);
  readonly results?: R;
} & NoInfer<
    ResultsFor<Returned<T, M>, R> &
      ([M] extends [keyof T | `${string}{${number}}${string}`]
        ? unknown
        : { readonly method: ActionMethod<T> })
  >;

/**
 * An action definition that the compiler checks: the class has the method, and every name that the
 * method can return has a result.
 *
 * @example defineAction({ name: 'place', class: OrderAction, method: 'save', results: { success: 'receipt' } })
 */
export function defineAction<
  T extends object,
  const M extends string = 'execute',
  R extends Results = Record<never, never>,
>(definition: CheckedAction<T, M, R>): ActionDefinition {
  return definition;
}
