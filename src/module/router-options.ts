import type { FastifyInstance } from 'fastify';
import { DEFAULT_MAX_PARAM_LENGTH, type RouterOptions } from '../routing/request-path.js';

/** Fastify takes each at the top of its options and under `routerOptions`, and fills in defaults in both places. */
export function routerOptionsOf(fastify: FastifyInstance | undefined): RouterOptions {
  const top = (fastify?.initialConfig ?? {}) as Partial<RouterOptions> & {
    routerOptions?: Partial<RouterOptions>;
  };
  const read = <K extends keyof RouterOptions>(name: K, usual: RouterOptions[K]): RouterOptions[K] =>
    [top.routerOptions?.[name], top[name]].find((value) => value !== undefined && value !== usual) ?? usual;
  return {
    caseSensitive: read('caseSensitive', true),
    ignoreTrailingSlash: read('ignoreTrailingSlash', false),
    ignoreDuplicateSlashes: read('ignoreDuplicateSlashes', false),
    useSemicolonDelimiter: read('useSemicolonDelimiter', false),
    maxParamLength: read('maxParamLength', DEFAULT_MAX_PARAM_LENGTH),
  };
}
