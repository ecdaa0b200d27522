import { CAPTURE } from '../../compiler/class-registry.js';
import type { ActionDefinition, PackageDefinition } from '../../definitions/definitions.js';
import { NamePattern } from '../../routing/name-pattern.js';
import { normalizeNamespace } from '../../routing/namespace.js';
import { STRUTS_DEFAULT } from '../../definitions/struts-default.js';
import type { ExceptionMappingDefinition } from '../../interceptors/interceptor-site.js';
import { joinPath } from '../../routing/links.js';
import { messageOf } from '../../support/errors.js';
import { withDeadEndsRefused } from './dead-ends.js';
import { interceptorsFrom, referenceFrom } from './interceptors.js';
import { openMethods } from './open-methods.js';
import { placeOf } from '../report.js';
import { resultTypesFrom, resultsFrom } from './results.js';
import { PackageScope, parentNames, type Translation } from './scope.js';
import { childrenOf, paramsOf, type Element } from './elements.js';

/** Struts' own packages, and those of the plugins whose work is built in. */
const BUILT_IN_PARENTS = new Set([STRUTS_DEFAULT, 'json-default', 'velocity-default', 'xslt-default']);

/** The packages of plugins whose work only `loadStrutsApp` does. */
export const PLUGIN_PARENTS = new Set([
  'tiles-default',
  'convention-default',
  'struts-bean-validation',
  'spring-default',
]);

/** Holds the port's interceptors and result types for plugins, and is a parent of every package. */
export const STAND_INS = 'struts-plugins';

function allowedMethodsFrom(
  elements: readonly Element[],
  { translation }: PackageScope,
): (string | RegExp)[] {
  return elements.flatMap((element) =>
    // A comma inside braces belongs to a regular expression.
    (element.text.match(/(?:\{[^}]*\}|[^,\s])+/g) ?? []).flatMap((entry) => {
      try {
        return entry.startsWith('regex:')
          ? new RegExp(entry.slice('regex:'.length))
          : entry.replace(/\{\d\}/g, '*');
      } catch (error) {
        translation.report.error(element, messageOf(error));
        return [];
      }
    }),
  );
}

function mappingsFrom(
  elements: readonly Element[],
  { translation }: PackageScope,
): ExceptionMappingDefinition[] {
  return elements.flatMap((element) => {
    const exception = translation.needs.require('exception', element.attributes.exception ?? '', element);
    return exception === undefined ? [] : [{ exception, result: element.attributes.result ?? '' }];
  });
}

function classFrom(
  element: Element | undefined,
  { translation: { needs } }: PackageScope,
): ActionDefinition['class'] {
  const name = element?.attributes.class?.trim();
  if (!name) return undefined;
  if (!CAPTURE.test(name)) return needs.require('action class', name, element!);
  needs.note('wildcard class', name, element!);
  return name;
}

function actionFrom(element: Element, scope: PackageScope): ActionDefinition {
  const type = classFrom(element, scope);
  const references = childrenOf(element, 'interceptor-ref');
  const action: ActionDefinition = {
    name: element.attributes.name?.trim() ?? '',
    ...(type && { class: type }),
    method: element.attributes.method?.trim() || undefined,
    params: paramsOf(element),
    interceptors:
      references.length === 0
        ? undefined
        : references.flatMap((reference) => referenceFrom(reference, scope)),
    results: resultsFrom(childrenOf(element, 'result'), scope),
    exceptionMappings: mappingsFrom(childrenOf(element, 'exception-mapping'), scope),
    allowedMethods: [
      ...allowedMethodsFrom(childrenOf(element, 'allowed-methods'), scope),
      ...openMethods(element, scope),
    ],
    source: placeOf(element),
  };
  return scope.translation.whole === undefined ? action : withDeadEndsRefused(action, element, scope);
}

function parentsFrom({ element, translation }: PackageScope): string[] {
  const { packages, standIns, needs, whole } = translation;
  const parents = parentNames(element).filter((name) => {
    const declared = packages.has(name) || standIns.some((standIn) => standIn.name === name);
    const builtIn = BUILT_IN_PARENTS.has(name) || (whole !== undefined && PLUGIN_PARENTS.has(name));
    if (!declared && !builtIn) needs.note('package', name, element);
    return declared;
  });
  return [...parents, STAND_INS];
}

/** Struts lets a later action replace an earlier one of the same address, where our own definitions may not. */
function replacedActions(scopes: readonly PackageScope[], fallsBack: boolean): Set<Element> {
  const winners = new Map<string, { action: Element; scope: PackageScope }>();
  const replaced = new Set<Element>();
  for (const scope of scopes) {
    const namespace = normalizeNamespace(scope.namespace);
    // An abstract package's names clash only with its own, and a fallback's only with other fallbacks.
    const { abstract, name } = scope.element.attributes;
    const area = `${abstract === 'true' ? name : ''}:${namespace === '' && fallsBack}:`;
    for (const action of childrenOf(scope.element, 'action')) {
      const address = joinPath(namespace, action.attributes.name?.trim().replace(/^\/+/, '') ?? '');
      const earlier = winners.get(area + address);
      const current = { action, scope };
      const related =
        earlier !== undefined &&
        earlier.scope !== scope &&
        (scope.line.includes(earlier.scope.element) || earlier.scope.line.includes(scope.element));
      if (earlier === undefined || (related && earlier.scope.namespace === scope.namespace)) {
        winners.set(area + address, current);
        continue;
      }
      const [winner, loser] =
        namespace === '' && earlier.scope.namespace === '/' ? [earlier, current] : [current, earlier];
      winners.set(area + address, winner);
      replaced.add(loser.action);
      scope.translation.report.warn(
        loser.action,
        `The action ${address} is declared again at ${placeOf(winner.action)}. As in Struts, that one counts.`,
      );
    }
  }
  return replaced;
}

/** Struts starts with a default action that does not exist; often a plugin was to supply it. */
function defaultActionFrom(scope: PackageScope): string | undefined {
  const { element, translation, namespace } = scope;
  const [reference] = childrenOf(element, 'default-action-ref');
  const name = reference?.attributes.name;
  if (reference === undefined || name === undefined) return undefined;
  const neighbours = [...translation.packages.values()]
    .map((each) => new PackageScope(each, translation))
    .filter((each) => each.namespace === namespace);
  const declared = neighbours
    .flatMap((each) => each.visible('action'))
    .map(({ attributes }) => attributes.name ?? '');
  if (
    element.attributes.abstract === 'true' ||
    declared.some((each) => each === name || NamePattern.of(each)?.match(name))
  )
    return name;
  translation.report.warn(
    reference,
    `The default action ${name} is not declared in this namespace, and is left out.`,
  );
  return undefined;
}

function packageFrom(scope: PackageScope, replaced: ReadonlySet<Element>): PackageDefinition {
  const { element } = scope;
  const { name = '', abstract, 'strict-method-invocation': strict } = element.attributes;
  const [defaultStack] = childrenOf(element, 'default-interceptor-ref');
  return {
    name,
    namespace: scope.namespace,
    extends: parentsFrom(scope),
    abstract: abstract === 'true',
    ...interceptorsFrom(scope),
    defaultStack: defaultStack && referenceFrom(defaultStack, scope),
    defaultClass: classFrom(childrenOf(element, 'default-class-ref')[0], scope),
    defaultAction: defaultActionFrom(scope),
    resultTypes: resultTypesFrom(scope),
    globalResults: resultsFrom(childrenOf(element, 'global-results', 'result'), scope),
    exceptionMappings: mappingsFrom(
      childrenOf(element, 'global-exception-mappings', 'exception-mapping'),
      scope,
    ),
    allowedMethods: [
      ...allowedMethodsFrom(childrenOf(element, 'global-allowed-methods'), scope),
      ...(strict === 'false' ? ['*'] : []),
    ],
    actions: childrenOf(element, 'action').flatMap((action) =>
      replaced.has(action) ? [] : actionFrom(action, scope),
    ),
    source: placeOf(element),
  };
}

export function packagesFrom(translation: Translation, fallsBack: boolean): PackageDefinition[] {
  const scopes = [...translation.packages.values()].map((element) => new PackageScope(element, translation));
  const replaced = replacedActions(scopes, fallsBack);
  return scopes.map((scope) => packageFrom(scope, replaced));
}
