import { joinPath } from './links.js';
import { fillVariables, type NamePattern } from './name-pattern.js';

/** Anything else means something to the router or to Nest, so it cannot stand in a route's path. */
const PLAIN_PATH = /^[\p{L}\p{M}\p{N}._~!/-]*$/u;
/** Stands for a variable while a name is cut into segments. */
const MARK = '\u{e000}';

/** Nest would drop a final slash. */
export function isPlainPath(path: string): boolean {
  return PLAIN_PATH.test(path) && (path === '/' || !path.endsWith('/'));
}

/** The narrowest wildcard route for the paths that start with this text: `/admin/*` for `/admin/user_`. */
export function wildcardPath(start: string): string {
  const segments = start.split('/').slice(0, -1);
  const odd = segments.findIndex((segment) => !PLAIN_PATH.test(segment));
  return `${(odd === -1 ? segments : segments.slice(0, odd)).join('/')}/*`;
}

/** `/users/:id/photo` for `users/{id:[0-9]+}/photo`. A segment that mixes text and variables is one parameter. */
export function parametricPath(namespace: string, name: string, pattern: NamePattern): string | undefined {
  if (!pattern.isParametric) return undefined;
  const variables = [...pattern.variables];
  const segments = joinPath(
    namespace,
    fillVariables(name, () => MARK),
  ).split('/');
  if (!segments.every((segment) => segment.includes(MARK) || PLAIN_PATH.test(segment)) || name.endsWith('/'))
    return undefined;
  return segments
    .map((segment) => {
      const own = variables.splice(0, segment.split(MARK).length - 1);
      return own.length === 0 ? segment : `:${own.join('_').replaceAll('.', '_')}`;
    })
    .join('/');
}
