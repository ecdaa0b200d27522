import type { IncomingMessage } from 'node:http';
import type { AbstractHttpAdapter, ModulesContainer } from '@nestjs/core';
import type { MappingRules } from '../routing/action-table.js';
import { withExtension } from '../routing/links.js';
import { remember } from '../support/memo.js';
import { followMountedMiddleware } from '../support/nest-internals.js';
import type { MountedRoutes } from './mounted-routes.js';

type Request = IncomingMessage & { originalUrl?: string };
type Middleware = (request: Request, response: unknown, next: () => void) => unknown;
type Use = (path: string, middleware: Middleware) => unknown;

/** The ways to say "everything below" at the end of a middleware's path. */
const BELOW = /\/(?:\{\*\w+\}|\*\w*|\(\.\*\))?$/;
const PLAIN_NAME = /\/(?:[^/:*{}()$\\]|\\.)+$/;
/** What is left of a URL for middleware whose path is the whole of it. */
const NOTHING_LEFT = /^\/?(?:$|[?#;])/;

/** The other spellings of a path. One that ends in a parameter takes them already. */
function spellingsOf(path: string, { extensions, dynamicMethodInvocation }: MappingRules): string[] {
  const extension = extensions.find((each) => each !== '' && path.endsWith(`.${each}`));
  const stem = extension === undefined ? path : path.slice(0, -extension.length - 1);
  if (!PLAIN_NAME.test(stem)) return extension === undefined ? [] : [stem];
  const withMethod = dynamicMethodInvocation && !stem.includes('!') ? [`${stem}\\!{:method}`] : [];
  return [...extensions.map((each) => withExtension(stem, each)), ...withMethod].filter(
    (each) => each !== path,
  );
}

/** The path named a namespace, and not an action of the one above. */
function isIndex({ namespace }: { namespace: string }, folder: string): boolean {
  return namespace.length > 1 && folder.toLowerCase().endsWith(namespace.toLowerCase());
}

const isText = (value: unknown): value is string => typeof value === 'string';
/** A function of four parameters handles errors. */
const isMiddleware = (value: unknown): value is Middleware => typeof value === 'function' && value.length < 4;

function once(middleware: Middleware): Middleware {
  const seen = new WeakSet<Request>();
  return (request, response, next) =>
    seen.has(request) ? next() : (seen.add(request), middleware(request, response, next));
}

/**
 * Middleware goes by path, and an action has several: `/a`, `/a.action`, `/a!save`, and `/admin` for
 * `/admin/`. This mounts the middleware for one at the others too.
 */
export class MiddlewareSpellings {
  mounted: MountedRoutes | undefined;

  constructor(private readonly rules: MappingRules) {}

  /** For `app.use(path, …)`, which comes before there are any routes. */
  coverUse(adapter: AbstractHttpAdapter): void {
    const use = adapter.use.bind(adapter) as (...args: unknown[]) => unknown;
    // Such a path takes all that is below it, which another spelling of it must not.
    const useExactly: Use = (path, middleware) =>
      use(path, ((request, response, next) =>
        NOTHING_LEFT.test(request.url!) ? middleware(request, response, next) : next()) as Middleware);
    const byHandler = new Map<Middleware, Set<string>>();
    adapter.use = (...args: unknown[]) => {
      const [paths, handlers] = [[args[0]].flat(), [args[1]].flat()];
      if (args.length !== 2 || !paths.every(isText) || !handlers.every(isMiddleware)) return use(...args);
      const trimmed = paths.map((path) => path.replace(/^\/?/, '/').replace(/\/$/, ''));
      let result: unknown;
      for (const handler of handlers) {
        const listed = remember(byHandler, handler, () => new Set<string>());
        result = use(args[0], this.#cover(useExactly, trimmed, handler, listed));
      }
      return result;
    };
  }

  /** For `forRoutes()`, until the returned function is called. */
  coverModules(adapter: AbstractHttpAdapter, modules: ModulesContainer): () => void {
    const createFactory = adapter.createMiddlewareFactory;
    const following = followMountedMiddleware(modules);
    const byMethod = new Map<unknown, Map<unknown, Set<string>>>();
    adapter.createMiddlewareFactory = async (method) => {
      const byClass = remember(byMethod, method, () => new Map<unknown, Set<string>>());
      const listed = remember(byClass, following.take() ?? {}, () => new Set<string>());
      const use = (await createFactory.call(adapter, method)) as Use;
      const covering: Use = (path, middleware) => use(path, this.#cover(use, [path], middleware, listed));
      return covering as never;
    };
    return () => {
      adapter.createMiddlewareFactory = createFactory;
      following.stop();
    };
  }

  /**
   * Mounts the middleware at the other spellings, and gives what to mount at the paths themselves.
   * @param listed The paths that the application itself gave to this middleware.
   */
  #cover(use: Use, paths: readonly string[], middleware: Middleware, listed: Set<string>): Middleware {
    let shared: Middleware | undefined;
    for (const path of paths) {
      listed.add(path);
      const folder = BELOW.test(path) ? path.replace(BELOW, '') : '';
      for (const other of folder === '' ? spellingsOf(path, this.rules) : [folder]) {
        const run = (shared ??= once(middleware));
        use(other, (request, response, next) => {
          // Whoever lists a second spelling has seen to it, and must not be run twice.
          if (listed.has(other)) return next();
          const match = this.mounted?.match(request.originalUrl ?? request.url!, request.method);
          const applies = match !== undefined && (folder === '' || isIndex(match, folder));
          return applies ? run(request, response, next) : next();
        });
      }
    }
    return shared ?? middleware;
  }
}
