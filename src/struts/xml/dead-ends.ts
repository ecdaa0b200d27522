import { ActionSupport } from '../../action/action-support.js';
import { CAPTURE } from '../../compiler/class-registry.js';
import type { ActionDefinition } from '../../definitions/definitions.js';
import { hasMethod } from '../../support/classes.js';
import { brokenResult } from '../not-ported.js';
import type { Element } from './elements.js';
import type { PackageScope } from './scope.js';

function whyNoMethod(
  { name, class: type, method }: ActionDefinition,
  scope: PackageScope,
): string | undefined {
  if (method === undefined) return undefined;
  if (CAPTURE.test(method))
    return /[*{]/.test(name) ? undefined : `The method ${method} needs a wildcard in the action's name.`;
  const hasDefault =
    scope.visible('default-class-ref').length > 0 ||
    scope.translation.standIns.some((each) => each.defaultClass);
  const isPlain = type === undefined ? !hasDefault : type === ActionSupport;
  return isPlain && !hasMethod(ActionSupport, method)
    ? `The action has no class of its own, and so no method ${method}.`
    : undefined;
}

/** Struts starts with an action that names what cannot be there, and fails only the request that gets so far. */
export function withDeadEndsRefused(
  action: ActionDefinition,
  element: Element,
  scope: PackageScope,
): ActionDefinition {
  const { report, standIns } = scope.translation;
  const mistake = whyNoMethod(action, scope);
  if (mistake !== undefined) {
    const results = { success: brokenResult(mistake, element, report) };
    return { name: action.name, interceptors: [], results, source: action.source };
  }
  const known = new Set(
    [
      'none',
      ...Object.keys(action.results ?? {}),
      ...standIns.flatMap(({ globalResults = {} }) => Object.keys(globalResults)),
      ...scope.visible('global-results', 'result').map(({ attributes }) => attributes.name ?? 'success'),
    ].flatMap((names) => names.split(/\s*,\s*/)),
  );
  const unknown = (action.exceptionMappings ?? []).filter(
    ({ result }) => !known.has(result) && !known.has('*'),
  );
  const added = unknown.map(
    ({ result }) =>
      [
        result,
        brokenResult(`An exception is mapped to "${result}", which is no result.`, element, report),
      ] as const,
  );
  return { ...action, results: { ...action.results, ...Object.fromEntries(added) } };
}
