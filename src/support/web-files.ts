import { realpathSync } from 'node:fs';
import { join, relative, sep } from 'node:path';

/** Windows takes `WEB-INF.` and `WEB-INF ` for the folder too. */
const PRIVATE_FOLDER = /^(?:(?:WEB|META)-INF[. ]*|\.(?!well-known$).*|CVS)$/is;
/** A page's source, also as the backup that an editor leaves. */
export const SOURCE =
  /\.(?:jsp[xf]?(?:\W.*)?|(?:tag[xf]?|tld|inc|eta|ftl[hx]?|vm|java|class)(?:\.(?:bak|orig|old|tmp|swp))?[~. ]*)$/is;

export function isPrivate(path: string): boolean {
  return path.split('/').some((segment) => PRIVATE_FOLDER.test(segment));
}

/** Where a file of the web root really is, with every link followed. Undefined if that is outside. */
export function realFileOf(webRoot: string, file: string): string | undefined {
  const real = relative(realpathSync(webRoot), realpathSync(join(webRoot, file))).replaceAll(sep, '/');
  return /^(?:\.\.\/|[a-z]:)/i.test(real) ? undefined : real;
}
