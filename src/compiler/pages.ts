import { posix } from 'node:path';
import { view } from '../action/result-definition.js';
import type { ViewFolder } from '../views/view-folder.js';
import type { DeclaredAction } from './declarations.js';

/** What Java keeps private, and partials by the usual convention. */
const PRIVATE = /(?:^|\/)(?:WEB-INF\/|META-INF\/|_)/i;

/** Parts of pages, which stay so when a template of the same base name takes their place. */
const PARTS = ['.jspf', '.tag', '.tagx'];

/** An action for each template of the folder, under the address that it had as a JSP. */
export function pageActions(folder: ViewFolder, pages: string): Map<string, DeclaredAction> {
  const start = posix.join(pages, '/').replace(/^\.?\//, '');
  const files = folder.templates.filter((file) => file.startsWith(start));
  if (files.length === 0)
    throw new Error(`There is no template in ${folder.pathOf(start)}. Name a folder under views.root.`);
  return new Map(
    files.flatMap((file) => {
      const base = file.slice(0, -folder.template(file).extension.length);
      const path = `/${base.slice(start.length)}${file.endsWith('.jspx') ? '.jspx' : '.jsp'}`;
      const isPart =
        PARTS.some((extension) => folder.files.has(base + extension)) && !folder.files.has(`${base}.jsp`);
      const results = { success: view(folder.findTemplate(file)!, { parse: false }) };
      const action = {
        name: posix.basename(path),
        namespace: posix.dirname(path),
        interceptors: ['i18n', 'csp', 'coop'],
        results,
      };
      return PRIVATE.test(path) || isPart || PARTS.some((extension) => file.endsWith(extension))
        ? []
        : [[path, action]];
    }),
  );
}
