import { joinPath } from '../routing/links.js';
import type { Runtime } from '../invocation/runtime.js';
import { remember } from '../support/memo.js';
import { suggest } from '../support/text.js';
import { Validator } from '../validation/validator.js';
import { Views } from '../views/views.js';
import { ActionEntry, type Toolkit } from './action-config.js';
import { ActionTable } from './action-table.js';
import type { Container } from './container.js';
import { createRuntime } from './create-runtime.js';
import type { Declarations } from './declarations.js';
import { buildNamespaces } from './namespaces.js';
import type { ActionSettings } from '../definitions/options.js';
import { normalizeNamespace, resolvePackages, type Package } from './packages.js';
import { pageActions } from './pages.js';
import { Problems } from './problems.js';
import { ResultBuilder, type Reference } from './result-builder.js';
import { buildRoutes, type ActionRoute } from './routes.js';
import { resolveSettings } from './settings.js';
import { StackBuilder } from './interceptor-stack-builder.js';
import { expandStack, type StackItem } from './interceptor-stacks.js';

export interface Application {
  readonly runtime: Runtime;
  readonly views: Views;
  readonly table: ActionTable;
  readonly routes: readonly ActionRoute[];
}

function createToolkit(runtime: Runtime, views: Views, container: Container, problems: Problems): Toolkit {
  const defaultStacks = new Map<Package, readonly StackItem[]>();
  const validators = new Map<string, Validator>();
  const expandDefault = (home: Package): StackItem[] => {
    const references = [home.nearestWith('defaultStack')!.definition.defaultStack!].flat();
    return problems.check(`${home.place}, defaultStack`, () => expandStack(references, home)) ?? [];
  };
  return {
    runtime,
    container,
    problems,
    stacks: new StackBuilder(container, problems),
    results: new ResultBuilder({ runtime, views }, container, problems),
    defaultStackOf: (home) => remember(defaultStacks, home, expandDefault),
    validatorFor: (groups) => remember(validators, JSON.stringify(groups ?? []), () => new Validator(groups)),
  };
}

/** What a package declares is checked even if no action uses it yet. */
function checkPackage(home: Package, { problems, results, defaultStackOf }: Toolkit): void {
  const { stacks = {}, interceptors = {} } = home.definition;
  for (const name of Object.keys({ ...interceptors, ...stacks }))
    problems.check(`${home.place}, "${name}"`, () => expandStack([name], home));
  defaultStackOf(home);
  results.globalsOf(home);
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
): Application {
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
  const kit = createToolkit(runtime, views, container, problems);

  const packages = resolvePackages(
    declarations.flatMap((each) => each.packages),
    problems,
  );
  for (const home of packages) checkPackage(home, kit);
  const entries = new Map(
    packages.map((home) => [
      home,
      home.definition.actions.map((action) => new ActionEntry(action, home, kit)),
    ]),
  );
  const namespaces = buildNamespaces(packages, (home) => entries.get(home)!, problems);
  const { pages: pageFolder } = settings.views;
  const pages =
    pageFolder === undefined
      ? []
      : (problems.check('option views.pages', () => pageActions(views.folder, pageFolder)) ?? []);
  const pageEntries = new Map(
    [...pages].map(([path, action]) => [path, new ActionEntry(action, packages[0]!, kit)]),
  );
  const table: ActionTable = new ActionTable(namespaces, pageEntries, settings.rules);
  const routes = buildRoutes(table, problems);
  for (const reference of kit.results.references) checkReference(reference, table, problems);

  problems.throwIfAny();
  for (const warning of problems.warnings) runtime.logger.warn(warning);
  return { runtime, views, table, routes };
}
