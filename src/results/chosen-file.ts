import { posix } from 'node:path';
import { isLiteral, type TemplatePart } from '../expression/template.js';
import { SOURCE, isPrivate, realFileOf } from '../support/web-files.js';
import type { ViewFolder } from '../views/view-folder.js';

/** The configuration and the classes, as against a folder that was made there for downloads. */
const CONFIGURATION = /(?:^|\/)(?:WEB|META)-INF\/(?:[^/]*$|classes\/|lib\/)/i;

const fixedText = (part: TemplatePart | undefined): string => (typeof part === 'string' ? part : '');

/**
 * Whether a file may be sent as it is, where a request can fill in its name. Only the fixed start of the
 * name may lead into a private folder or through a link, and only its fixed end may ask for a source.
 */
export function mayChoose(parts: readonly TemplatePart[], file: string, folder: ViewFolder): boolean {
  if (isLiteral(parts)) return true;
  const start = posix.normalize(`/${fixedText(parts[0]).replace(/[^/]*$/, '')}`).slice(1);
  const chosen = file.slice(start.length);
  if (isPrivate(chosen) || realFileOf(folder.pathOf(start), chosen)?.normalize() !== chosen.normalize())
    return false;
  const isSource = SOURCE.test(posix.basename(file)) || folder.templates.includes(file);
  return /\.\w+$/.test(fixedText(parts.at(-1))) || !(isSource || CONFIGURATION.test(file));
}
