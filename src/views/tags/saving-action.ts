import type { Endpoint } from '../../invocation/endpoint.js';
import type { Runtime } from '../../invocation/runtime.js';
import { servesVerb } from '../../routing/namespace.js';

const FORM_PAGES = new Map([
  ['editNew', { ending: '/new', method: 'create', verb: 'POST' }],
  ['edit', { ending: '/edit', method: 'update', verb: 'PUT' }],
]);

/** A resource's form pages take no post, so a form there means `create` or `update`. This gives that action's name. */
export function savingActionOf(runtime: Runtime, namespace: string, page: Endpoint): string | undefined {
  const saving = FORM_PAGES.get(page.method);
  if (saving === undefined || !page.name.endsWith(saving.ending) || servesVerb(page, 'POST'))
    return undefined;
  const name = page.name.slice(0, -saving.ending.length);
  const found = runtime.findAction(namespace, name, undefined, saving.verb)?.endpoint;
  return found?.type === page.type && found.method === saving.method ? name : undefined;
}
