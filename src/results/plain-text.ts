import { readFile } from 'node:fs/promises';
import type { ResultCompiler } from './result-context.js';
import { viewFile } from './view-file.js';

export const compilePlainText: ResultCompiler = (params, site) => {
  const location = params.required('location');
  const charset = params.string('charset') ?? 'utf-8';
  const fileFor = viewFile(location, 'text', params, site);
  return {
    description: `plainText ${location}`,
    async execute(invocation) {
      const content = await readFile(site.views.folder.pathOf(fileFor(invocation)));
      invocation.context.reply
        .header('content-type', `text/plain; charset=${charset}`)
        .header('content-disposition', 'inline');
      return content;
    },
  };
};
