/** The options of Fastify's router that change which path a URL has. */
export interface RouterOptions {
  readonly caseSensitive: boolean;
  readonly ignoreTrailingSlash: boolean;
  readonly ignoreDuplicateSlashes: boolean;
  readonly useSemicolonDelimiter: boolean;
  readonly maxParamLength: number;
}

export const DEFAULT_MAX_PARAM_LENGTH = 100;

const ORIGIN = /^https?:\/\/[^/?#]*/i;
const SESSION_ID = /;jsessionid=[^/;]*/gi;

/**
 * The path that the router matches a URL by. Reserved characters and `%25` stay escaped, as they do
 * for the router and for middleware, so that an escape is never a second spelling of a separator.
 */
export function requestPath(url: string, options: RouterOptions): string | undefined {
  const target = url.startsWith('/') ? url : url.replace(ORIGIN, '').replace(/^(?=$|[?#])/, '/');
  if (!target.startsWith('/')) return undefined;
  const end = target.search(options.useSemicolonDelimiter ? /[?#;]/ : /[?#]/);
  let path = end === -1 ? target : target.slice(0, end);
  if (path.includes('%')) {
    try {
      path = decodeURI(path.replaceAll('%25', '%2525'));
    } catch {
      return undefined;
    }
  }
  if (options.ignoreDuplicateSlashes) path = path.replace(/\/{2,}/g, '/');
  return options.ignoreTrailingSlash && path.length > 1 && path.endsWith('/') ? path.slice(0, -1) : path;
}

/** Servlet containers write the session's id into links, which live on in bookmarks. */
export function withoutSessionId(url: string): string {
  return url.replace(/^[^?#]*/, (path) => path.replace(SESSION_ID, ''));
}

/** Lower case where that keeps each character's place, so that captures can be cut from the original. */
export function foldCase(text: string): string {
  const lower = text.toLowerCase();
  return lower.length === text.length ? lower : text.replace(/[^İ]+/g, (run) => run.toLowerCase());
}

/** The rest of the path below a base such as `/api/v1`, in which a `:parameter` takes any segment. */
export function pathBelow(base: string, path: string, options: RouterOptions): string | undefined {
  if (base === '') return path;
  const wanted = base.split('/');
  const segments = path.split('/');
  const fits = (segment: string, index: number): boolean => {
    const given = segments[index];
    if (given === undefined || segment.startsWith(':')) return Boolean(given);
    return segment === given || (!options.caseSensitive && foldCase(segment) === foldCase(given));
  };
  return wanted.every(fits) ? `/${segments.slice(wanted.length).join('/')}` : undefined;
}
