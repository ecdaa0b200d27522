import { posix } from 'node:path';

export const JSP_EXTENSIONS = ['.jsp', '.jspx', '.jspf', '.tag', '.tagx', '.tagf'];

export const isJspFile = (file: string): boolean => JSP_EXTENSIONS.includes(posix.extname(file));

/** The file that a page's path names, from the web root. Undefined if it climbs out. */
export function resolvePath(path: string, from: string): string | undefined {
  const slashed = path.replaceAll('\\', '/');
  const file = posix.normalize(
    slashed.startsWith('/') ? slashed.replace(/^\/+/, '') : posix.join(posix.dirname(from), slashed),
  );
  return file === '..' || file.startsWith('../') ? undefined : file;
}

/** The template that stands in for a file: `x.eta`, or `x.jspf.eta` where that name is taken by `x.jsp`. */
export function etaNameOf(file: string, files: ReadonlySet<string>): string {
  const extension = posix.extname(file);
  const base = file.slice(0, file.length - extension.length);
  const rank = JSP_EXTENSIONS.indexOf(extension);
  const isTaken = JSP_EXTENSIONS.slice(0, rank === -1 ? undefined : rank).some((other) =>
    files.has(base + other),
  );
  return isTaken || files.has(`${file}.eta`) ? `${file}.eta` : `${base}.eta`;
}
