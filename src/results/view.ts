import type { Result } from '../invocation/endpoint.js';
import { sendPage } from './page.js';
import type { ResultCompiler } from './result-context.js';
import { possibleTemplates, viewFile } from './view-file.js';

const templates = new WeakMap<Result, readonly string[]>();

/** The templates that a result may show. */
export function templatesOf(result: Result): readonly string[] {
  return templates.get(result) ?? [];
}

export const compileView: ResultCompiler = (params, site) => {
  const location = params.required('location');
  const options = { status: params.status('status'), contentType: params.string('contentType') };
  const extra = Object.entries(params.record('params')).map(
    ([name, value]) => [name, params.textOf(String(value))] as const,
  );
  const fileFor = viewFile(location, 'template', params, site);
  const result: Result = {
    description: `view ${location}`,
    execute(invocation) {
      for (const [name, value] of extra) invocation.context.parameters.set(name, value(invocation));
      return sendPage(invocation, () => site.views.render(fileFor(invocation), invocation), options);
    },
  };
  templates.set(result, possibleTemplates(params.parts(location), site.views.folder));
  return result;
};
