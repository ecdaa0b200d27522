import { readFile } from 'node:fs/promises';
import { mayChoose } from './chosen-file.js';
import type { ResultCompiler } from './result-context.js';
import { noView, viewFile } from './view-file.js';

export const compilePlainText: ResultCompiler = (params, site) => {
  const location = params.required('location');
  const charset = params.string('charset') ?? 'utf-8';
  const fileFor = viewFile(location, 'file', params, site);
  const parts = params.parts(location);
  const { folder } = site.views;
  return {
    description: `plainText ${location}`,
    async execute(invocation) {
      const file = fileFor(invocation);
      if (!mayChoose(parts, file, folder)) throw noView();
      const content = await readFile(folder.pathOf(file));
      invocation.context.reply
        .header('content-type', `text/plain; charset=${charset}`)
        .header('content-disposition', 'inline');
      return content;
    },
  };
};
