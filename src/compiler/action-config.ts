import type { Type } from '@nestjs/common';
import { ActionSupport } from '../action/action-support.js';
import { VERBS, withHead, type Verb } from '../action/decorators.js';
import { allRules, type StrictRules } from '../action/strict.js';
import { fillCaptures } from '../expression/template.js';
import { ActionFileUploadInterceptor } from '../interceptors/action-file-upload.js';
import { ExceptionInterceptor } from '../interceptors/exception.js';
import type { ExceptionMappingDefinition, InterceptorSite } from '../interceptors/interceptor-site.js';
import type { Endpoint, Result } from '../invocation/endpoint.js';
import type { Runtime } from '../invocation/runtime.js';
import { NEEDS_ROOT } from '../results/json.js';
import { hasMethod, methodNames } from '../support/classes.js';
import { remember } from '../support/memo.js';
import { glob, splitList, suggest } from '../support/text.js';
import type { Validator } from '../validation/validator.js';
import { applyActionOptions } from './action-options.js';
import { adviceFor, plansOf } from './advice.js';
import { allowedMethodsOf } from './allowed-methods.js';
import { CAPTURE, type ClassRegistry } from './class-registry.js';
import type { Container } from './container.js';
import { placeOfAction, type DeclaredAction } from './declarations.js';
import { NamePattern } from '../routing/name-pattern.js';
import { normalizeNamespace } from '../routing/namespace.js';
import type { Package } from './packages.js';
import type { Problems } from './problems.js';
import type { ResultBuilder } from './result-builder.js';
import { readStrict } from './settings/strict.js';
import type { InterceptorStackBuilder } from './interceptor-stack-builder.js';
import { armToken, expandStack, type InterceptorItem } from './interceptor-stacks.js';

/** What all actions are compiled with. */
export interface CompileContext {
  readonly runtime: Runtime;
  readonly container: Container;
  readonly problems: Problems;
  readonly interceptorStacks: InterceptorStackBuilder;
  readonly results: ResultBuilder;
  defaultStackOf(actionPackage: Package): readonly InterceptorItem[];
  validatorFor(groups: readonly string[] | undefined): Validator;
}

const DEFAULT_METHOD = 'execute';

function checkedVerbs(verbs: readonly string[] | undefined): readonly Verb[] | undefined {
  if (verbs === undefined) return undefined;
  const upper = [verbs].flat().map((verb) => verb.toUpperCase() as Verb);
  if (upper.length > 0 && upper.every((verb) => VERBS.includes(verb))) return withHead([...new Set(upper)]);
  throw new Error(`verbs is ${JSON.stringify(verbs)}. List one or more of ${VERBS.join(', ')}.`);
}

function checkedPath(path: DeclaredAction['path'], pattern: NamePattern | undefined): DeclaredAction['path'] {
  if (path === undefined) return undefined;
  if (pattern !== undefined) throw new Error('It has a path, so its name cannot be a pattern. Remove one.');
  if (path === false || (typeof path === 'string' && path.startsWith('/'))) return path;
  throw new Error(`path is ${JSON.stringify(path)}. Start it with a slash, or make it false.`);
}

/** One declared action, and the endpoint for each class and method that it can stand for. */
export class ActionConfig {
  readonly place: string;
  readonly name: string;
  readonly pattern: NamePattern | undefined;
  readonly verbs: readonly Verb[] | undefined;
  readonly path: string | false | undefined;
  readonly #classes: ClassRegistry;
  readonly #class: Type<object> | string;
  readonly #method: string;
  readonly #strict: StrictRules;
  readonly #results: ReadonlyMap<string, Result>;
  readonly #exceptionMappings: readonly ExceptionMappingDefinition[];
  readonly #interceptorStack: readonly InterceptorItem[];
  readonly #allowed = new Map<Type<object>, readonly string[]>();
  readonly #endpoints = new Map<Type<object>, Map<string, Endpoint>>();

  constructor(
    private readonly definition: DeclaredAction,
    readonly actionPackage: Package,
    private readonly context: CompileContext,
  ) {
    const { problems, results } = context;
    const place = (this.place = placeOfAction(actionPackage.definition, definition));
    this.name = definition.name.replace(/^\/+/, '');
    this.pattern = problems.check(place, () => NamePattern.of(this.name));
    this.verbs = problems.check(place, () => checkedVerbs(definition.verbs));
    this.path = problems.check(place, () => checkedPath(definition.path, this.pattern));
    const classPackage =
      definition.class === undefined
        ? (actionPackage.nearestWith('defaultClass') ?? actionPackage)
        : actionPackage;
    this.#classes = classPackage.definition.classes;
    this.#class = definition.class ?? classPackage.definition.defaultClass ?? ActionSupport;
    this.#method = definition.method || DEFAULT_METHOD;
    const inherited = context.runtime.strict ?? allRules(false);
    const strict = problems.check(place, () => readStrict(definition.strict, inherited)) ?? inherited;
    this.#strict = definition.token === false ? { ...strict, token: false, sameSite: false } : strict;
    const own = results.build(
      definition.results,
      actionPackage,
      `${place},`,
      this.pattern !== undefined,
      actionPackage.definition.abstract ? undefined : this.namespace,
    );
    this.#results = new Map([...results.globalsOf(actionPackage), ...own]);
    this.#exceptionMappings = [definition, ...actionPackage.line.map((each) => each.definition)]
      .flatMap(({ exceptionMappings = [] }) => exceptionMappings)
      .filter((mapping) => this.#checkMapping(mapping));
    const listed = definition.interceptors;
    this.#interceptorStack =
      problems.check(place, () =>
        armToken(
          applyActionOptions(
            listed === undefined
              ? context.defaultStackOf(actionPackage)
              : expandStack([listed].flat(), actionPackage),
            definition,
          ),
          definition.token,
        ),
      ) ?? [];
  }

  get namespace(): string {
    return normalizeNamespace(this.definition.namespace ?? this.actionPackage.definition.namespace);
  }

  /** `@Namespace` pins an action, so that child packages do not serve it in theirs. */
  get pinned(): boolean {
    return this.definition.namespace !== undefined;
  }

  /** Every endpoint that a URL can reach. */
  reachable(dynamicMethods: boolean): Endpoint[] {
    const endpoints = this.context.problems.check(this.place, () => {
      const found = this.#types().flatMap((type) =>
        this.#methodsOf(type, dynamicMethods).map((method) => this.#endpoint(type, method)),
      );
      if (found.length === 0)
        this.context.problems.warn(
          this.place,
          'Its wildcards lead to no method. Register the classes in classes, and list the methods in allowedMethods.',
        );
      return found;
    });
    return endpoints ?? [];
  }

  /** @param requested From `!method`, a `method:` parameter or a chain. */
  select(captures: readonly string[], requested: string | undefined): Endpoint | undefined {
    const type =
      typeof this.#class === 'string' ? this.#classes.find(fillCaptures(this.#class, captures)) : this.#class;
    if (
      type === undefined ||
      (typeof this.#class === 'string' && CAPTURE.test(this.#class) && !this.#endpoints.has(type))
    )
      return undefined;
    const method = requested || fillCaptures(this.#method, captures) || DEFAULT_METHOD;
    const permitted =
      method === this.#method ? hasMethod(type, method) : this.#allowedOf(type).includes(method);
    return permitted ? this.#endpoint(type, method) : undefined;
  }

  #types(): Type<object>[] {
    const named = this.#class;
    if (typeof named === 'function') return [named];
    if (typeof named !== 'string')
      throw new Error('Its class is no class. Pass the class itself, not an instance.');
    return CAPTURE.test(named) ? this.#classes.candidates(named) : [this.#classes.require(named)];
  }

  #methodsOf(type: Type<object>, dynamicMethods: boolean): string[] {
    const method = this.#method;
    const allowed = dynamicMethods || CAPTURE.test(method) ? this.#allowedOf(type) : [];
    if (CAPTURE.test(method)) {
      if (this.pattern === undefined)
        throw new Error(`The method "${method}" needs a wildcard in the action's name.`);
      const template = glob(method.replace(/\{\d\}/g, '*'));
      return allowed.filter((name) => dynamicMethods || template.test(name));
    }
    if (hasMethod(type, method)) return [...new Set([method, ...allowed])];
    const chosenByWildcard = typeof this.#class === 'string' && CAPTURE.test(this.#class);
    if (chosenByWildcard || (allowed.length > 0 && this.definition.method === undefined)) return [...allowed];
    const own = methodNames(type).filter(
      (name) => !hasMethod(ActionSupport, name) || name === DEFAULT_METHOD || name === 'input',
    );
    throw new Error(
      `${type.name} has no method "${method}". ${own.length === 0 ? 'Add it.' : suggest(method, own)}`,
    );
  }

  #allowedOf(type: Type<object>): readonly string[] {
    return remember(this.#allowed, type, () => {
      const lists = [this.definition, ...this.actionPackage.line.map((each) => each.definition)];
      return allowedMethodsOf(
        type,
        lists.flatMap(({ allowedMethods = [] }) => allowedMethods),
      );
    });
  }

  #checkMapping({ exception, result }: ExceptionMappingDefinition): boolean {
    const { problems } = this.context;
    if (typeof exception !== 'function') {
      problems.error(
        this.place,
        `The exception that is mapped to "${result}" is no class. Pass the class itself.`,
      );
      return false;
    }
    if (!this.#results.has(result) && !this.#results.has('*') && result !== 'none') {
      const message = `${exception.name} is mapped to "${result}", which is no result. ${suggest(result, this.#results.keys())}`;
      // A package's mapping may be meant for only some of its actions.
      if (this.definition.exceptionMappings?.some((own) => own.result === result))
        problems.error(this.place, message);
      else problems.warn(this.place, message);
    }
    return true;
  }

  #endpoint(type: Type<object>, method: string): Endpoint {
    return remember(
      remember(this.#endpoints, type, () => new Map()),
      method,
      () => this.#compile(type, method),
    );
  }

  #compile(type: Type<object>, method: string): Endpoint {
    const { definition, actionPackage, place, context } = this;
    const packageName = actionPackage.definition.name;
    const site: InterceptorSite = {
      runtime: context.runtime,
      type,
      method,
      strict: this.#strict,
      staticParams: definition.params ?? {},
      captures: this.pattern !== undefined,
      hasVariables: this.pattern?.hasVariables ?? false,
      exceptionMappings: this.#exceptionMappings,
      classNamed: (name) => actionPackage.definition.classes.require(name),
    };
    const interceptorStack = context.interceptorStacks.build(this.#interceptorStack, site, place);
    const interceptors = interceptorStack.map(({ interceptor }) => interceptor);
    const endpoint: Endpoint = Object.freeze({
      place,
      packageName,
      namespace: this.namespace,
      name: this.name,
      type,
      method,
      verbs: this.verbs,
      exceptionTypes: this.#exceptionMappings.map(({ exception }) => exception),
      strict: this.#strict,
      acceptsFiles: interceptors.some((each) => each instanceof ActionFileUploadInterceptor),
      validator: context.validatorFor(definition.validationGroups),
      interceptorStack,
      results: this.#results,
      mapException: interceptors.find((each) => each instanceof ExceptionInterceptor)?.map,
      createAction: context.container.actions(type, packageName),
    });
    if (this.#strict.jsonRoot && !hasMethod(type, 'getModel')) {
      for (const name of Object.keys(definition.results ?? {}).flatMap(splitList))
        if (this.#results.get(name)?.needsModel === true)
          context.problems.error(`${place}, result "${name}"`, NEEDS_ROOT);
    }
    for (const advice of adviceFor(endpoint, plansOf(type, packageName, context.container, context.runtime)))
      context.problems.warn(place, advice);
    return endpoint;
  }
}
