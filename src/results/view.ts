import { andThen } from '../support/maybe-promise.js';
import type { ResultCompiler } from './result-context.js';
import { viewFile } from './view-file.js';

export const HTML = 'text/html; charset=utf-8';

export const compileView: ResultCompiler = (params, site) => {
  const location = params.required('location');
  const status = params.status('status');
  const contentType = params.string('contentType') ?? HTML;
  const extra = Object.entries(params.record('params')).map(
    ([name, value]) => [name, params.textOf(String(value))] as const,
  );
  const fileFor = viewFile(location, 'template', params, site);
  return {
    description: `view ${location}`,
    execute(invocation) {
      const { reply, parameters } = invocation.context;
      for (const [name, value] of extra) parameters.set(name, value(invocation));
      const statusBefore = reply.statusCode;
      const typeBefore = reply.getHeader('content-type');
      return andThen(site.views.render(fileFor(invocation), invocation), (page) => {
        // What the page set for itself stays.
        if (status !== undefined && reply.statusCode === statusBefore) reply.code(status);
        if (reply.getHeader('content-type') === typeBefore) reply.header('content-type', contentType);
        return page;
      });
    },
  };
};
