import { ActionTable } from '../routing/action-table.js';
import type { RouterOptions } from '../routing/request-path.js';
import type { Views } from '../views/views.js';
import { ActionConfig, type CompileContext } from './action-config.js';
import { buildNamespaces } from './namespaces.js';
import type { Package } from './packages.js';
import { pageActions } from './pages.js';
import type { Settings } from './settings/settings.js';

/** A declared namespace that several modules have moved apart stands for none of them. */
function movedNamespaces(packages: readonly Package[]): Map<string, string> {
  const moves = packages.flatMap(({ definition: { declaredNamespace, namespace = '' } }) =>
    declaredNamespace === undefined ? [] : [[declaredNamespace, namespace] as const],
  );
  return new Map(moves.filter(([from, to]) => moves.every((other) => other[0] !== from || other[1] === to)));
}

/** Compiles every declared action, and each page, and files it under its name or its path. */
export function buildTable(
  packages: readonly Package[],
  { views: { pages: pageFolder }, rules }: Settings,
  router: RouterOptions,
  views: Views,
  context: CompileContext,
): ActionTable<ActionConfig> {
  const { problems } = context;
  const configs = new Map(
    packages.map((actionPackage) => [
      actionPackage,
      actionPackage.definition.actions.map((action) => new ActionConfig(action, actionPackage, context)),
    ]),
  );
  const named = (owner: Package): ActionConfig[] =>
    configs.get(owner)!.filter(({ path }) => path === undefined);
  const namespaces = buildNamespaces(packages, named, router.caseSensitive, problems);
  const pages =
    pageFolder === undefined
      ? []
      : (problems.check('option views.pages', () => pageActions(views.folder, pageFolder)) ?? []);
  const placed = [
    ...[...configs.values()].flat(),
    ...[...pages].map(([path, action]) => new ActionConfig({ ...action, path }, packages[0]!, context)),
  ].flatMap((action) =>
    action.path === undefined ? [] : [{ action, namespace: action.namespace, path: action.path }],
  );
  return new ActionTable(namespaces, placed, movedNamespaces(packages), rules, router);
}
