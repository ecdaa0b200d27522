import type { IncomingMessage } from 'node:http';
import type { AbstractHttpAdapter } from '@nestjs/core';
import type { MappingRules } from '../routing/action-table.js';
import { withExtension } from '../routing/links.js';
import type { MountedRoutes } from './mounted-routes.js';

type Request = IncomingMessage & { originalUrl?: string };
type Middleware = (request: Request, response: unknown, next: () => void) => unknown;

/** The ways to say "everything below" at the end of a middleware's path. */
const BELOW = /\/(?:\{\*\w+\}|\*\w*|\(\.\*\))?$/;

/** The other spellings of a path that ends in a plain name. One that ends in a parameter takes them already. */
function spellingsOf(path: string, { extensions, dynamicMethodInvocation }: MappingRules): string[] {
  if (!/\/[^/:*{}()$\\]+$/.test(path)) return [];
  const extension = extensions.find((each) => each !== '' && path.endsWith(`.${each}`));
  const stem = extension === undefined ? path : path.slice(0, -extension.length - 1);
  const withMethod = dynamicMethodInvocation && !stem.includes('!') ? [`${stem}\\!:method`] : [];
  return [...extensions.map((each) => withExtension(stem, each)), ...withMethod].filter(
    (each) => each !== path,
  );
}

/**
 * Middleware goes by path, and an action has several: `/a`, `/a.action`, `/a!save`, and `/admin` for
 * `/admin/`. Until the returned function is called, middleware for one is also mounted at the others.
 */
export function coverSpellings(adapter: AbstractHttpAdapter, mounted: MountedRoutes): () => void {
  const createFactory = adapter.createMiddlewareFactory;
  const listed = new Set<string>();
  const covering =
    (use: (path: string, middleware: Middleware) => unknown) => (path: string, middleware: Middleware) => {
      listed.add(path);
      const folder = BELOW.test(path) ? path.replace(BELOW, '') : '';
      const others = folder === '' ? spellingsOf(path, mounted.table.rules) : [folder];
      if (others.length === 0) return use(path, middleware);
      const seen = new WeakSet<Request>();
      const once: Middleware = (request, response, next) =>
        seen.has(request) ? next() : (seen.add(request), middleware(request, response, next));
      use(path, once);
      for (const other of others) {
        use(other, (request, response, next) => {
          const match = mounted.match(request.originalUrl ?? request.url!, request.method);
          // Whoever lists a second extension has seen to it, and must not be run twice.
          const applies =
            folder === '' ? !listed.has(other) : match?.namespace !== '/' && isIndex(match, folder);
          return match !== undefined && applies ? once(request, response, next) : next();
        });
      }
      return undefined;
    };
  adapter.createMiddlewareFactory = async (method) =>
    covering(
      (await createFactory.call(adapter, method)) as (path: string, middleware: Middleware) => unknown,
    ) as never;
  return () => void (adapter.createMiddlewareFactory = createFactory);
}

/** The path named a namespace, and not an action of the one above. */
function isIndex(match: { namespace: string } | undefined, folder: string): boolean {
  return (
    match !== undefined &&
    match.namespace !== '' &&
    folder.toLowerCase().endsWith(match.namespace.toLowerCase())
  );
}
