import type { NestInterceptor, Type } from '@nestjs/common';
import type { Verb } from '../action/decorators.js';
import type { ResultDefinition } from '../action/result-definition.js';
import type { ResultType } from '../action/result-type.js';
import type { StrictOption } from '../action/strict.js';
import type { ExceptionMappingDefinition } from '../interceptors/interceptor-site.js';

export type Params = Readonly<Record<string, unknown>>;

/** An interceptor class with the parameters to set on its instance. */
export interface InterceptorDefinition {
  readonly class: Type<NestInterceptor>;
  readonly params?: Params;
}

/**
 * An interceptor or a stack in a list. The parameters of a stack are named
 * `interceptor.param` or `stack.interceptor.param`.
 *
 * @example ['login', { name: 'defaultStack', params: { 'workflow.inputResultName': 'retry' } }]
 */
export type InterceptorReference =
  | string
  | { readonly name: string; readonly params?: Params }
  | Type<NestInterceptor>
  | InterceptorDefinition
  | NestInterceptor;

/**
 * Results by name. A key may list several names with commas, or be `*`. A string is a view.
 * Undefined is no result: the compiler adds such keys to the objects of a list that has no annotation.
 */
export type Results = Readonly<Record<string, string | ResultDefinition | undefined>>;

export interface ActionDefinition {
  /** May hold slashes, the wildcards `*` and `**`, and variables: `{id}`, `{id:[0-9]+}` or `:id`. */
  readonly name: string;
  /**
   * The one path that serves it, in place of its namespace and name with each extension. With `false` it has
   * no URL, and only a chain reaches it.
   */
  readonly path?: string | false;
  /** A class, or its name in the `classes` option, which may hold `{1}` to `{9}`. */
  readonly class?: Type<object> | string;
  /** @default 'execute' */
  readonly method?: string;
  /** Other HTTP methods get a 405. GET includes HEAD. */
  readonly verbs?: readonly Verb[];
  /** Methods that a wildcard, `!method` or `method:` may choose, on top of the package's. */
  readonly allowedMethods?: readonly (string | RegExp)[];
  /** Static parameters, which may set any property. */
  readonly params?: Params;
  /** Replaces the default stack. */
  readonly interceptors?: readonly InterceptorReference[];
  readonly token?: boolean | 'replay';
  /** Turns the rules of `strict` on or off for this action. `token: false` turns off `token` and `sameSite`. */
  readonly strict?: StrictOption;
  /** False runs the method with no validation, whatever errors there are. */
  readonly validate?: boolean;
  /** Parameters that only the path may set. They are bound before `prepare`, and one that does not convert is a 404. */
  readonly pathParams?: readonly string[];
  /** The class-validator groups to check. */
  readonly validationGroups?: readonly string[];
  readonly results?: Results;
  readonly exceptionMappings?: readonly ExceptionMappingDefinition[];
  /** Where this was written, such as `struts.xml:12`, for error messages. */
  readonly source?: string;
}

// With the read-only form alone, TypeScript refuses to cast options that were put together from loosely typed lists.
type List<T> = T[] | readonly T[];

export interface PackageDefinition {
  readonly name: string;
  /** @default '', the empty namespace, which is served at the root */
  readonly namespace?: string;
  /**
   * Of several parents, the first that has a thing supplies it.
   * @default 'struts-default'
   */
  readonly extends?: string | readonly string[];
  /** An abstract package serves nothing itself; its children serve its actions. */
  readonly abstract?: boolean;
  readonly interceptors?: Readonly<Record<string, Type<NestInterceptor> | InterceptorDefinition>>;
  readonly stacks?: Readonly<Record<string, readonly InterceptorReference[]>>;
  /** For actions that list no interceptors. */
  readonly defaultStack?: InterceptorReference | readonly InterceptorReference[];
  /** For actions that name no class. */
  readonly defaultClass?: Type<object> | string;
  /** The action that serves unknown names in this namespace. */
  readonly defaultAction?: string;
  readonly resultTypes?: Readonly<Record<string, Type<ResultType>>>;
  readonly globalResults?: Results;
  readonly exceptionMappings?: readonly ExceptionMappingDefinition[];
  /** Adds to the inherited list. */
  readonly allowedMethods?: readonly (string | RegExp)[];
  /** Definitions, and classes that declare their actions with `@Action`. */
  readonly actions?: List<ActionDefinition | Type<object>>;
  /** Where this was written, such as `struts.xml:4`, for error messages. */
  readonly source?: string;
}

/** What decides the routes and the providers, and so must be known when a module is declared. */
export interface ActionDeclarations {
  readonly packages?: List<PackageDefinition>;
  /** Classes that declare their actions with `@Action` and need no package of their own. */
  readonly actions?: readonly Type<object>[];
  /**
   * Classes by name, for `class` strings and wildcards, for bundles (`app.OrderAction` reads
   * `app/OrderAction.properties`), and to get instances back from the session.
   */
  readonly classes?: Readonly<Record<string, Type<object>>> | readonly Type<object>[];
}
