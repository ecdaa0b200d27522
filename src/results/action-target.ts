import { isLiteral } from '../expression/template.js';
import type { ActionAddress } from '../routing/links.js';
import type { Filled, ResultParams, ResultSite } from './result-context.js';

export interface ActionTarget {
  readonly description: string;
  readonly address: Filled<ActionAddress>;
}

/** The `actionName`, `namespace` and `method` of a result that leads to another action. */
export function actionTarget(params: ResultParams, site: ResultSite, kind: 'chain' | 'link'): ActionTarget {
  // Struts starts with a chain to nowhere, so an application that is ported as it is may have one.
  const mayBeMissing = kind === 'chain' && params.choice('missing', ['error', 'warn'], 'error') === 'warn';
  const written = {
    name: params.required('actionName'),
    namespace: params.string('namespace'),
    method: params.string('method'),
  };
  const [name, namespace, method] = [
    params.textOf(written.name),
    params.text('namespace'),
    params.text('method'),
  ];
  if (Object.values(written).every((text) => isLiteral(params.parts(text ?? ''))))
    site.refersTo(mayBeMissing ? 'link' : kind, written);
  return {
    description: [
      written.namespace?.replace(/\/?$/, '/'),
      written.name,
      written.method && `!${written.method}`,
    ].join(''),
    address: (invocation) => ({
      name: name(invocation),
      namespace: namespace?.(invocation) ?? invocation.namespace,
      method: method?.(invocation) || undefined,
      variables: invocation.mapping.variables,
    }),
  };
}
