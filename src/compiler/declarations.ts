import type { NestInterceptor, Type } from '@nestjs/common';
import { ActionSupport } from '../action/action-support.js';
import { normalizeNamespace } from '../routing/namespace.js';
import { isObject } from '../support/classes.js';
import { CAPTURE, ClassRegistry } from './class-registry.js';
import { decoratedActions } from '../definitions/decorators.js';
import type {
  ActionDeclarations,
  ActionDefinition,
  InterceptorReference,
  PackageDefinition,
} from '../definitions/definitions.js';
import { Problems } from './problems.js';

export interface DeclaredAction extends ActionDefinition {
  /** From `@Namespace`, in place of the package's. */
  readonly namespace?: string | undefined;
}

export interface DeclaredPackage extends Omit<PackageDefinition, 'actions'> {
  readonly actions: readonly DeclaredAction[];
  readonly classes: ClassRegistry;
  /** What references call the namespace, if a module's path has moved it. */
  readonly declaredNamespace?: string;
}

const PACKAGE_KEYS =
  'name namespace extends abstract interceptors stacks defaultStack defaultClass defaultAction resultTypes globalResults exceptionMappings allowedMethods actions source'.split(
    ' ',
  );
const ACTION_KEYS =
  'name path class method verbs allowedMethods params interceptors token strict validate pathParams validationGroups results exceptionMappings source'.split(
    ' ',
  );

export function placeOfPackage({ name, source }: PackageDefinition): string {
  return `${source === undefined ? '' : `${source}, `}package "${name}"`;
}

export function placeOfAction(owner: PackageDefinition, { name, source }: ActionDefinition): string {
  return `${source === undefined ? '' : `${source}, `}package "${owner.name}", action "${name}"`;
}

export function interceptorClassOf(
  reference: InterceptorReference | undefined,
): Type<NestInterceptor> | undefined {
  if (typeof reference === 'function') return reference;
  return isObject(reference) && 'class' in reference && typeof reference.class === 'function'
    ? (reference.class as Type<NestInterceptor>)
    : undefined;
}

/** What one `forRoot` or `forFeature` declares, and so which providers its Nest module needs. */
export class Declarations {
  readonly classes: ClassRegistry;
  readonly packages: DeclaredPackage[];
  /** Kept for start-up, so that all problems are reported together. */
  readonly problems = new Problems();

  constructor({ packages = [], actions = [], classes }: ActionDeclarations) {
    this.classes = new ClassRegistry(classes);
    const loose: PackageDefinition[] =
      actions.length === 0 ? [] : [{ name: `@${actions[0]?.name}`, actions }];
    this.packages = [...packages, ...loose].flatMap((definition) => this.#declare(definition));
  }

  /** The packages as they are served from a module that `RouterModule` has given a path. */
  packagesBelow(modulePath: string): readonly DeclaredPackage[] {
    if (modulePath === '') return this.packages;
    const below = (namespace: string | undefined): string =>
      normalizeNamespace(modulePath + normalizeNamespace(namespace));
    return this.packages.map((definition) => ({
      ...definition,
      namespace: below(definition.namespace),
      declaredNamespace: normalizeNamespace(definition.namespace),
      actions: definition.actions.map((action) => ({
        ...action,
        ...(action.namespace !== undefined && { namespace: below(action.namespace) }),
        ...(typeof action.path === 'string' && { path: modulePath + action.path }),
      })),
    }));
  }

  get actionClasses(): Set<Type<object>> {
    const named = this.packages.flatMap(({ defaultClass, actions }) => [
      defaultClass,
      ...actions.map((action) => action.class),
    ]);
    const types = named.flatMap((type) => {
      if (typeof type !== 'string') return type;
      return CAPTURE.test(type) ? this.classes.candidates(type) : this.classes.find(type);
    });
    return new Set([ActionSupport, ...types.filter((type) => typeof type === 'function')]);
  }

  get interceptorClasses(): Set<Type<object>> {
    const references = this.packages.flatMap(
      ({ interceptors = {}, stacks = {}, defaultStack = [], actions }) =>
        [
          Object.values(interceptors),
          ...Object.values(stacks),
          defaultStack,
          ...actions.map((action) => action.interceptors ?? []),
        ].flat(),
    );
    return new Set(references.map(interceptorClassOf).filter((type) => type !== undefined));
  }

  get resultTypeClasses(): Set<Type<object>> {
    const types = this.packages.flatMap(({ resultTypes = {} }) => Object.values(resultTypes));
    return new Set(types.filter((type) => typeof type === 'function'));
  }

  #declare(definition: PackageDefinition): DeclaredPackage[] {
    const { problems } = this;
    if (typeof definition?.name !== 'string') {
      problems.error('option packages', 'A package has no name. Give it one.');
      return [];
    }
    const place = placeOfPackage(definition);
    problems.checkKeys(place, definition, PACKAGE_KEYS);
    const actions = (definition.actions ?? []).flatMap((action): DeclaredAction[] => {
      if (typeof action === 'function') {
        const { namespace, actions: declared } = decoratedActions(action);
        if (declared.length === 0)
          problems.error(
            place,
            `${action.name} declares no action. Add @Action() to it, or list it as { name, class }.`,
          );
        return declared.map((each) => ({ ...each, namespace }));
      }
      if (typeof action?.name !== 'string') {
        problems.error(place, 'An action has no name. Give it one.');
        return [];
      }
      problems.checkKeys(placeOfAction(definition, action), action, ACTION_KEYS);
      if ('class' in action && action.class === undefined) {
        problems.warn(
          placeOfAction(definition, action),
          'Its class is undefined. If that is not meant, look for a circular import.',
        );
      }
      return [action];
    });
    return [{ ...definition, actions, classes: this.classes }];
  }
}
