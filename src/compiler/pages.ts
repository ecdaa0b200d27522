import { posix } from 'node:path';
import { view } from '../action/result-definition.js';
import type { ViewFolder } from '../views/view-folder.js';
import type { DeclaredAction } from './declarations.js';

/** What Java keeps private, and partials by the usual convention. */
const PRIVATE = /(?:^|\/)(?:WEB-INF\/|META-INF\/|_)/i;

const PARTS = ['.jspf', '.tag', '.tagf', '.tagx'];

/** A part of a page stays one when a template takes its place, as `x.eta` or as `x.jspf.eta`. */
function isPart(file: string, base: string, folder: ViewFolder): boolean {
  const standsFor = (extension: string): boolean => folder.files.has(base + extension);
  return (
    PARTS.some((extension) => file.endsWith(extension) || base.endsWith(extension)) ||
    (PARTS.some(standsFor) && !standsFor('.jsp') && !standsFor('.jspx'))
  );
}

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
      const results = { success: view(folder.findTemplate(file)!, { parse: false }) };
      const action = {
        name: posix.basename(path),
        namespace: posix.dirname(path),
        interceptors: ['i18n', 'csp', 'coop'],
        results,
      };
      return PRIVATE.test(path) || isPart(file, base, folder) ? [] : [[path, action]];
    }),
  );
}
