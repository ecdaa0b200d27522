import type { Runtime } from '../invocation/runtime.js';
import { remember } from '../support/memo.js';
import { Validator } from '../validation/validator.js';
import { ViewLabels } from '../views/checks/view-labels.js';
import { Views } from '../views/views.js';
import type { ActionConfig, CompileContext } from './action-config.js';
import type { ActionTable } from '../routing/action-table.js';
import { DEFAULT_MAX_PARAM_LENGTH, type RouterOptions } from '../routing/request-path.js';
import { buildTable } from './build-table.js';
import { checkReference } from './check-reference.js';
import { checkTemplates } from './check-templates.js';
import type { Container } from './container.js';
import { createRuntime } from './create-runtime.js';
import type { Declarations } from './declarations.js';
import type { ActionSettings } from '../definitions/options/action-settings.js';
import { resolvePackages, type Package } from './packages.js';
import { Problems } from './problems.js';
import { ResultBuilder } from './result-builder.js';
import { buildRoutes, mappingOf, type Route } from './routes.js';
import { resolveSettings } from './settings/settings.js';
import { InterceptorStackBuilder } from './interceptor-stack-builder.js';
import { expandStack, type InterceptorItem } from './interceptor-stacks.js';

/** One `forRoot` or `forFeature`. */
export interface DeclaringModule {
  readonly declarations: Declarations;
  /** From `RouterModule`, or empty. */
  readonly path: string;
}

export interface Configuration {
  readonly runtime: Runtime;
  readonly views: Views;
  readonly table: ActionTable<ActionConfig>;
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

/** Decides everything that can be decided before the first request, or throws all that is wrong. */
export function compile(
  options: ActionSettings,
  modules: readonly DeclaringModule[],
  container: Container,
  { router, ...host }: Pick<Runtime, 'checkGuards' | 'injected'> & { router: RouterOptions },
): Configuration {
  const problems = Problems.joining(modules.map(({ declarations }) => declarations.problems));
  const settings = resolveSettings(options, problems);
  const classes = modules.flatMap(({ declarations }) => [...declarations.classes.byName]);
  const labels = new ViewLabels();
  const findAction: Runtime['findAction'] = (namespace, name, method, verb) => {
    const match = table.find(namespace, name, verb);
    return match && mappingOf(match, method ?? match.method);
  };
  const runtime = createRuntime(
    settings,
    classes,
    container,
    { ...host, findAction, viewLabel: labels.find.bind(labels) },
    problems,
  );
  const views = new Views(settings.views, runtime.registry, settings.devMode);
  const context = createCompileContext(runtime, views, container, problems);

  const packages = resolvePackages(
    modules.flatMap(({ declarations, path }) => declarations.packagesBelow(path)),
    problems,
  );
  for (const actionPackage of packages) checkPackage(actionPackage, context);
  const table = buildTable(packages, settings, router, views, context);
  // The router's default limit is nobody's choice, and names with variables have always taken longer values.
  const longVariables = settings.strict === undefined && router.maxParamLength === DEFAULT_MAX_PARAM_LENGTH;
  const routes = buildRoutes(table, longVariables, problems);
  for (const reference of context.results.references) checkReference(reference, table, runtime, problems);
  checkTemplates(
    { views, runtime, container, problems, labels },
    routes.map((route) => route.mapping),
  );

  problems.throwIfAny();
  for (const warning of problems.warnings) runtime.logger.warn(warning);
  return { runtime, views, table, routes };
}
