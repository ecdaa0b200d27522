import { isLiteral, type TemplatePart } from '../expression/template.js';
import { mayChoose } from './chosen-file.js';
import { fillText } from './fill-text.js';
import { RequestRefusedError } from '../support/errors.js';
import { glob, suggest } from '../support/text.js';
import { FOREIGN_EXTENSION, type ViewFolder } from '../views/view-folder.js';
import type { Filled, ResultParams, ResultSite } from './result-context.js';

const CLIMBS = /(?:^|\/)\.\.(?:\/|$)/;

function noView(): RequestRefusedError {
  return new RequestRefusedError('E_NO_VIEW', 'There is no such page.');
}

/**
 * Finds a result's file: at start-up if its name is fixed, and otherwise for each request.
 *
 * @param kind A `file` is a stylesheet, and a `text` is sent as it is.
 */
export function viewFile(
  location: string,
  kind: 'template' | 'file' | 'text',
  params: ResultParams,
  site: ResultSite,
): Filled<string> {
  const { views, runtime } = site;
  const { folder } = views;
  const parts = params.parts(location);
  // Results that come from XML ask for a warning, since a port writes its views one by one.
  const asked = params.choice('missing', ['error', 'warn'], 'error');
  const find = (name: string): string | undefined =>
    kind === 'template' ? folder.findTemplate(name) : folder.findFile(name);

  if (isLiteral(parts)) {
    const name = parts.join('');
    const file = find(name);
    if (file === undefined) {
      const wanted = (kind === 'template' ? folder.templateFile(name) : name).replace(/^\/+/, '');
      const message = `There is no file ${wanted} in ${folder.root}. Create it, or correct the name or the option views.root.`;
      if ((views.config.missing ?? asked) === 'error')
        throw new Error(`${message} ${suggest(wanted, folder.files)}`);
      site.warn(message);
    } else {
      if (kind === 'template') views.prepare(file);
      if (!runtime.devMode) return () => file;
    }
  }

  return (invocation) => {
    folder.refresh();
    const name = fillText(parts, invocation);
    // A filled-in `..` could leave the folder that the fixed part of the name chose.
    const file = !isLiteral(parts) && CLIMBS.test(name) ? undefined : find(name);
    if (file === undefined) throw noView();
    // Any other XML that is taken for a stylesheet comes out as it is.
    const isRun = kind === 'template' || (kind === 'file' && /\.xslt?$/i.test(file));
    if (!isRun && !mayChoose(parts, file, folder)) throw noView();
    return file;
  };
}

/** The template of a fixed name, or all that fit a name with `${}` or `{1}` in it. */
export function possibleTemplates(parts: readonly TemplatePart[], folder: ViewFolder): string[] {
  if (isLiteral(parts)) return [folder.findTemplate(parts.join('')) ?? []].flat();
  const name = parts.map((part) => (typeof part === 'string' ? part : '*')).join('');
  const pattern = glob(`${name.replace(/^\/+/, '').replace(FOREIGN_EXTENSION, '')}*`);
  return folder.templates.filter((file) => pattern.test(file));
}
