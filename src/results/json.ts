import { toPlainData, type PlainDataOptions } from '../views/plain-data.js';
import type { Invocation } from '../invocation/invocation.js';
import { isObject } from '../support/classes.js';
import { adopt, andThen } from '../support/maybe-promise.js';
import { anchored } from '../support/text.js';
import type { ResultCompiler } from './result-context.js';

export const NEEDS_ROOT =
  "Under strict, json() does not send a whole action. Name what to send, as in json({ root: 'order' }), or give the action a model.";

/** Including a path includes what is below it. Objects on the way are kept only if something in them is. */
function pathFilter(includes: readonly RegExp[], excludes: readonly RegExp[]): PlainDataOptions['verdict'] {
  if (includes.length + excludes.length === 0) return undefined;
  return (path) => {
    if (excludes.some((pattern) => pattern.test(path))) return 'drop';
    const ends = [...path.matchAll(/[.[]|$/g)].map((match) => match.index);
    const included =
      includes.length === 0 ||
      ends.some((end) => includes.some((pattern) => pattern.test(path.slice(0, end))));
    return included ? 'keep' : 'search';
  };
}

export const compileJson: ResultCompiler = (params) => {
  const root = params.expression('root');
  const status = params.status('status');
  const contentType = params.string('contentType');
  const noCache = params.boolean('noCache', false);
  const options: PlainDataOptions = {
    verdict: pathFilter(
      params.patterns('includeProperties').map(anchored),
      params.patterns('excludeProperties').map(anchored),
    ),
    skipNulls: params.boolean('excludeNullProperties', false),
  };
  const send = (value: unknown, invocation: Invocation): unknown => {
    const { reply } = invocation.context;
    const data = toPlainData(value, invocation, options) ?? null;
    if (status !== undefined) reply.code(status);
    if (noCache) reply.header('cache-control', 'no-cache');
    reply.header('content-type', contentType ?? 'application/json; charset=utf-8');
    if (contentType === undefined && isObject(data)) return data;
    // Under another type, a browser might take the text for markup.
    return JSON.stringify(data).replaceAll('<', '\\u003c');
  };
  return {
    description: `json ${params.string('root') ?? ''}`.trim(),
    needsModel: root === undefined,
    execute(invocation) {
      const { endpoint, model } = invocation;
      if (root === undefined && model === undefined && endpoint.strict.jsonRoot)
        throw new Error(`${endpoint.place}: ${NEEDS_ROOT}`);
      const value = root === undefined ? (model ?? invocation.action) : root(invocation.valueStack);
      return andThen(adopt(value), (settled) => send(settled, invocation));
    },
  };
};
