import { joinPath } from '../routing/links.js';
import type { Runtime } from '../invocation/runtime.js';
import { remember } from '../support/memo.js';
import { suggest } from '../support/text.js';
import { Validator } from '../validation/validator.js';
import { Views } from '../views/views.js';
import { ActionConfig, type CompileContext } from './action-config.js';
import { ActionTable } from './action-table.js';
import type { Container } from './container.js';
import { createRuntime } from './create-runtime.js';
import type { Declarations } from './declarations.js';
import { buildNamespaces } from './namespaces.js';
import type { ActionSettings } from '../definitions/options/action-settings.js';
import { normalizeNamespace, resolvePackages, type Package } from './packages.js';
import { pageActions } from './pages.js';
import { Problems } from './problems.js';
import { ResultBuilder, type Reference } from './result-builder.js';
import { buildRoutes, type Route } from './routes.js';
import { resolveSettings } from './settings/settings.js';
import { InterceptorStackBuilder } from './interceptor-stack-builder.js';
import { expandStack, type InterceptorItem } from './interceptor-stacks.js';

export interface Configuration {
  readonly runtime: Runtime;
  readonly views: Views;
  readonly table: ActionTable;
  readonly routes: readonly Route[];
}

function createCompileContext(
  runtime: Runtime,
  views: Views,
  container: Container,
  problems: Problems,
): CompileContext {
  const defaultStacks = new Map<Package, readonly InterceptorItem[]>();
  const validators = new Map<string, Validator>();
  const expandDefault = (actionPackage: Package): InterceptorItem[] => {
    const references = [actionPackage.nearestWith('defaultStack')!.definition.defaultStack!].flat();
    return (
      problems.check(`${actionPackage.place}, defaultStack`, () => expandStack(references, actionPackage)) ??
      []
    );
  };
  return {
    runtime,
    container,
    problems,
    interceptorStacks: new InterceptorStackBuilder(container, problems),
    results: new ResultBuilder({ runtime, views }, container, problems),
    defaultStackOf: (actionPackage) => remember(defaultStacks, actionPackage, expandDefault),
    validatorFor: (groups) => remember(validators, JSON.stringify(groups ?? []), () => new Validator(groups)),
  };
}

/** What a package declares is checked even if no action uses it yet. */
function checkPackage(actionPackage: Package, { problems, results, defaultStackOf }: CompileContext): void {
  const { stacks = {}, interceptors = {} } = actionPackage.definition;
  for (const name of Object.keys({ ...interceptors, ...stacks }))
    problems.check(`${actionPackage.place}, "${name}"`, () => expandStack([name], actionPackage));
  defaultStackOf(actionPackage);
  results.globalsOf(actionPackage);
}

/** A link may be meant for a route of the host, so only a chain to nowhere is an error. */
function checkReference(
  { place, kind, namespace, name, method }: Reference,
  table: ActionTable,
  problems: Problems,
): void {
  const path = joinPath(namespace, method ? `${name}!${method}` : name);
  const target = problems.check(place, () => table.find(namespace, name, method));
  if (target === undefined) {
    const known = table.namespaces.get(normalizeNamespace(namespace))?.exact ?? new Map();
    const remedy = known.has(name.split('!')[0])
      ? 'List the method in its allowedMethods.'
      : suggest(name, known.keys());
    problems[kind === 'chain' ? 'error' : 'warn'](
      place,
      `It leads to ${path}, which is no action. ${remedy}`,
    );
  } else if (
    kind === 'link' &&
    method &&
    !table.rules.dynamicMethodInvocation &&
    target.endpoint.name === name
  ) {
    problems.warn(place, `It leads to ${path}, which is served only with dynamicMethodInvocation.`);
  }
}

/** Decides everything that can be decided before the first request, or throws all that is wrong. */
export function compile(
  options: ActionSettings,
  declarations: readonly Declarations[],
  container: Container,
  host: Pick<Runtime, 'checkGuards' | 'injected'>,
): Configuration {
  const problems = Problems.joining(declarations.map((each) => each.problems));
  const settings = resolveSettings(options, problems);
  const classes = declarations.flatMap((each) => [...each.classes.byName]);
  const runtime = createRuntime(
    settings,
    classes,
    { ...host, findAction: (...address) => table.find(...address) },
    problems,
  );
  const views = new Views(settings.views, runtime.registry, settings.devMode);
  const context = createCompileContext(runtime, views, container, problems);

  const packages = resolvePackages(
    declarations.flatMap((each) => each.packages),
    problems,
  );
  for (const actionPackage of packages) checkPackage(actionPackage, context);
  const configs = new Map(
    packages.map((actionPackage) => [
      actionPackage,
      actionPackage.definition.actions.map((action) => new ActionConfig(action, actionPackage, context)),
    ]),
  );
  const namespaces = buildNamespaces(packages, (actionPackage) => configs.get(actionPackage)!, problems);
  const { pages: pageFolder } = settings.views;
  const pages =
    pageFolder === undefined
      ? []
      : (problems.check('option views.pages', () => pageActions(views.folder, pageFolder)) ?? []);
  const pageConfigs = new Map(
    [...pages].map(([path, action]) => [path, new ActionConfig(action, packages[0]!, context)]),
  );
  const table: ActionTable = new ActionTable(namespaces, pageConfigs, settings.rules);
  const routes = buildRoutes(table, problems);
  for (const reference of context.results.references) checkReference(reference, table, problems);

  problems.throwIfAny();
  for (const warning of problems.warnings) runtime.logger.warn(warning);
  return { runtime, views, table, routes };
}
