import type { Runtime } from '../invocation/runtime.js';
import { templatesOf } from '../results/view.js';
import { remember } from '../support/memo.js';
import { ActionCatalog, type ServedEndpoint } from '../views/checks/action-catalog.js';
import type { KnownAction } from '../views/checks/known-action.js';
import { StartUpChecks } from '../views/checks/start-up-checks.js';
import type { ViewLabels } from '../views/checks/view-labels.js';
import type { Views } from '../views/views.js';
import type { Container } from './container.js';
import type { Problems } from './problems.js';

interface Compiled {
  readonly views: Views;
  readonly runtime: Runtime;
  readonly container: Container;
  readonly problems: Problems;
  /** Filled on the way. */
  readonly labels: ViewLabels;
}

/** Reports the mistakes that are written out in templates. It is for a configuration that is otherwise right. */
export function checkTemplates(
  { views, runtime, container, problems, labels }: Compiled,
  served: Iterable<ServedEndpoint>,
): void {
  // A broken action would be reported again for each template that names it.
  problems.throwIfAny();
  const catalog = new ActionCatalog(runtime, served, ({ type, packageName }) =>
    container.sample(type, packageName),
  );
  views.catalog = catalog;
  const shownBy = new Map<string, KnownAction[]>();
  for (const action of catalog.all) {
    for (const file of new Set([...action.endpoint.results.values()].flatMap(templatesOf)))
      remember(shownBy, file, () => []).push(action);
  }
  for (const finding of new StartUpChecks(views.folder, catalog, labels).run(shownBy)) {
    const stops = finding.shownBy.some(({ endpoint }) => endpoint.strict.checkedTemplates);
    problems[stops ? 'error' : 'warn'](finding.place, finding.message);
  }
}
