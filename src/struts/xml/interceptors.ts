import type { NestInterceptor } from '@nestjs/common';
import { simpleName } from '../../compiler/class-registry.js';
import type {
  InterceptorDefinition,
  InterceptorReference,
  PackageDefinition,
} from '../../definitions/definitions.js';
import { STRUTS_DEFAULT_PACKAGE } from '../../definitions/struts-default.js';
import { BUILT_IN_INTERCEPTORS } from '../../interceptors/built-ins.js';
import { whyNotTaken } from './interceptor-params.js';
import { isStrutsClass } from './needs.js';
import type { PackageScope } from './scope.js';
import { childrenOf, paramsOf, type Element } from './elements.js';

const BUILT_IN = new Set([
  ...Object.keys(BUILT_IN_INTERCEPTORS),
  ...Object.keys(STRUTS_DEFAULT_PACKAGE.stacks!),
]);
const OLD_NAMES = new Map(
  Object.entries({ fileUpload: 'actionFileUpload', fileUploadStack: 'actionFileUploadStack' }),
);
/** Bean Validation's annotations become class-validator's rules, and Nest does the wiring that Spring did. */
const OF_PLUGINS = new Map(
  Object.entries({
    beanValidation: 'validation',
    beanValidationDefaultStack: 'defaultStack',
    autowiring: 'noop',
    deprecation: 'noop',
    profiling: 'noop',
  }),
);
/** These run actions after their reply, so `loadStrutsXml` leaves the names to its option `interceptors`. */
const BACKGROUND = new Set(['execAndWait', 'executeAndWaitStack']);

/** Struts' classes whose names do not simply spell the interceptor's. */
const CLASS_NAMES = new Map(
  Object.entries({
    ActionMappingParameters: 'actionMappingParams',
    AnnotationValidation: 'validation',
    Chaining: 'chain',
    DateTextField: 'datetime',
    DefaultWorkflow: 'workflow',
    ExecuteAndWait: 'execAndWait',
    ExceptionMapping: 'exception',
    JSON: 'json',
    JSONValidation: 'jsonValidation',
    Logging: 'logger',
    MessageStore: 'store',
    NoOp: 'noop',
    ParameterRemover: 'paramRemover',
    Parameters: 'params',
    StaticParameters: 'staticParams',
    StrutsConversionError: 'conversionError',
    TokenSessionStore: 'tokenSession',
  }),
);

/** Struts 2.0 wrote `model-driven` for `modelDriven`. */
function builtInName(written: string): string | undefined {
  const camel = written.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
  return [OLD_NAMES.get(camel) ?? camel].find((name) => BUILT_IN.has(name));
}

/** The built-in that an `<interceptor>` gives a name of its own to. */
function builtInFor({ attributes }: Element, scope: PackageScope): string | undefined {
  const className = attributes.class?.trim() ?? '';
  if (!isStrutsClass(className) || scope.translation.needs.find(className) !== undefined) return undefined;
  const stem = simpleName(className).replace(/Interceptor$/, '');
  return CLASS_NAMES.get(stem) ?? builtInName(stem.charAt(0).toLowerCase() + stem.slice(1));
}

function declarationOf(name: string, scope: PackageScope): Element | undefined {
  return scope
    .visible('interceptors')
    .flatMap(({ children }) => children)
    .find(({ attributes }) => attributes.name === name);
}

function resolveName(
  written: string,
  scope: PackageScope,
): { name: string; params?: Record<string, string> } | undefined {
  const declared = declarationOf(written, scope);
  const alias = declared?.tag === 'interceptor' ? builtInFor(declared, scope) : undefined;
  if (alias !== undefined) return { name: alias, params: paramsOf(declared!) };
  if (
    declared !== undefined ||
    scope.hasStandIn('interceptors', written) ||
    scope.hasStandIn('stacks', written)
  )
    return { name: written };
  const name = builtInName(written);
  if (scope.translation.whole === undefined)
    return name === undefined || BACKGROUND.has(name) ? undefined : { name };
  const known = nameInApplication(written);
  return known === undefined ? undefined : { name: known };
}

/** The interceptor that `loadStrutsApp` has for a name which the XML does not declare. */
export function nameInApplication(written: string): string | undefined {
  return builtInName(written) ?? OF_PLUGINS.get(written);
}

function isStack(name: string, scope: PackageScope): boolean {
  const declared = declarationOf(name, scope);
  return declared === undefined
    ? Object.hasOwn(STRUTS_DEFAULT_PACKAGE.stacks!, name)
    : declared.tag === 'interceptor-stack';
}

function isOwn(name: string, scope: PackageScope): boolean {
  const declared = declarationOf(name, scope);
  return (
    (declared !== undefined && builtInFor(declared, scope) === undefined) ||
    scope.hasStandIn('interceptors', name) ||
    scope.hasStandIn('stacks', name)
  );
}

/** The names in a stack at any depth. Packages may each have a stack of one name, so all of those count. */
function membersOf(stack: string, scope: PackageScope): Set<string> {
  const declared = scope.visible('interceptors', 'interceptor-stack');
  const members = new Set([stack]);
  for (const name of members) {
    const written = declared
      .filter(({ attributes }) => attributes.name === name)
      .flatMap((each) => childrenOf(each, 'interceptor-ref'))
      .map(({ attributes }) => attributes.name?.trim() ?? '');
    for (const each of written) members.add(resolveName(each, scope)?.name ?? each);
    if (Object.hasOwn(STRUTS_DEFAULT_PACKAGE.stacks!, name))
      for (const each of STRUTS_DEFAULT_PACKAGE.stacks![name]!)
        members.add(typeof each === 'string' ? each : (each as { name: string }).name);
  }
  return members;
}

function mayHold(stack: string, name: string, scope: PackageScope): boolean {
  const members = [...membersOf(stack, scope)];
  return members.includes(name) || members.some((each) => scope.hasStandIn('stacks', each));
}

export function referenceFrom(element: Element, scope: PackageScope): InterceptorReference[] {
  const { needs, report, whole } = scope.translation;
  const written = element.attributes.name?.trim() ?? '';
  const resolved = resolveName(written, scope);
  if (resolved === undefined) {
    needs.note('interceptor', written, element);
    return [];
  }
  const takes = (interceptor: string, name: string, value: string): boolean => {
    const reason = whole && !isOwn(interceptor, scope) ? whyNotTaken(interceptor, name, value) : undefined;
    if (reason !== undefined) report.warn(element, reason);
    return reason === undefined;
  };
  const declared = Object.entries(resolved.params ?? {}).filter(([key, value]) =>
    takes(resolved.name, key, value),
  );
  const params = Object.entries(paramsOf(element)).flatMap(([key, value]): [string, string][] => {
    const steps = key.split('.');
    if (steps.at(-1) === 'className') needs.require('model class', value, element);
    const path = steps.slice(0, -1).map((step) => resolveName(step, scope)?.name);
    if ([resolved.name, ...path].includes('noop')) {
      report.warn(element, `The parameter ${key} belongs to an interceptor that has nothing to do here.`);
      return [];
    }
    if (!isStack(resolved.name, scope)) return takes(resolved.name, key, value) ? [[key, value]] : [];
    const [interceptor, name] = [path.at(-1), steps.at(-1)!];
    const isFound = (step: string | undefined): boolean =>
      step !== undefined && (whole === undefined || mayHold(resolved.name, step, scope));
    if (interceptor !== undefined && path.every(isFound))
      return takes(interceptor, name, value) ? [[[...path, name].join('.'), value]] : [];
    report.warn(
      element,
      `The parameter ${key} names no interceptor of the stack ${written}. Struts passes over it too.`,
    );
    return [];
  });
  const own =
    declarationOf(resolved.name, scope) !== undefined || scope.hasStandIn('interceptors', resolved.name);
  const fromConstants = own ? undefined : whole?.interceptorParams[resolved.name];
  return [
    { name: resolved.name, params: { ...fromConstants, ...Object.fromEntries([...declared, ...params]) } },
  ];
}

export function interceptorsFrom(scope: PackageScope): Pick<PackageDefinition, 'interceptors' | 'stacks'> {
  const { element, translation } = scope;
  const interceptors = childrenOf(element, 'interceptors', 'interceptor').flatMap(
    (each): [string, InterceptorDefinition][] => {
      if (builtInFor(each, scope) !== undefined) return [];
      const type = translation.needs.require<NestInterceptor>(
        'interceptor',
        each.attributes.class ?? '',
        each,
      );
      return type === undefined ? [] : [[each.attributes.name!, { class: type, params: paramsOf(each) }]];
    },
  );
  const stacks = childrenOf(element, 'interceptors', 'interceptor-stack').map(
    (each) =>
      [
        each.attributes.name!,
        childrenOf(each, 'interceptor-ref').flatMap((reference) => referenceFrom(reference, scope)),
      ] as const,
  );
  return { interceptors: Object.fromEntries(interceptors), stacks: Object.fromEntries(stacks) };
}
