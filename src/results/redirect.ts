import { fillTemplate, type TemplatePart } from '../expression/template.js';
import type { Result } from '../invocation/endpoint.js';
import type { Invocation } from '../invocation/invocation.js';
import { redirectTo } from '../invocation/statuses.js';
import { encodeSegment, encodeText, joinPath, withQuery } from '../routing/links.js';
import { queryPairs } from '../views/query-pairs.js';
import { assertAllowedTarget, fixesOrigin } from './redirect-safety.js';
import type { ResultCompiler, ResultParams, ResultSite } from './result-context.js';

type Addresser = (invocation: Invocation, pairs: [string, string][], anchor: string | undefined) => string;

const RELATIVE_PATH = /^(?![a-z][a-z\d+.-]*:|[/?#])/i;

/** What `redirect` and `redirectAction` share: the query, the anchor and the status. */
export function redirectResult(params: ResultParams, description: string, address: Addresser): Result {
  const query = Object.entries(params.record('params')).map(
    ([name, value]) => [name, params.value(value)] as const,
  );
  const anchor = params.text('anchor');
  const status = params.status('status');
  const lean = params.boolean('suppressEmptyParameters', false);
  return {
    description,
    redirects: true,
    execute(invocation) {
      const pairs = queryPairs(
        invocation,
        query.map(([name, value]) => [name, value(invocation)]),
      );
      const location = address(
        invocation,
        lean ? pairs.filter(([, value]) => value !== '') : pairs,
        anchor?.(invocation),
      );
      redirectTo(invocation, location, status);
      return undefined;
    },
  };
}

/** Applies `prependServletContext` to an action's address, which has the application's prefix. */
export function contextChoice(params: ResultParams, { runtime }: ResultSite): (url: string) => string {
  if (params.boolean('prependServletContext', true)) return (url) => url;
  return (url) => (url.startsWith(`${runtime.links.prefix}/`) ? url.slice(runtime.links.prefix.length) : url);
}

/** A value at the very start is the address. Anywhere else it is text in a segment or a parameter. */
function fillLocation(parts: readonly TemplatePart[], invocation: Invocation): string {
  return fillTemplate(parts, invocation, (value, before) => {
    const text = invocation.display(value, 'portable');
    if (before === '') return text;
    return /[?#]/.test(before) ? encodeText(text) : encodeSegment(text);
  });
}

export const compileRedirect: ResultCompiler = (params, { runtime }) => {
  const source = params.required('location');
  const parts = params.parts(source);
  const trusted = fixesOrigin(parts);
  const prepends = params.boolean('prependServletContext', true);
  return redirectResult(params, `redirect ${source}`, (invocation, pairs, anchor) => {
    const { links } = runtime;
    const filled = fillLocation(parts, invocation);
    if (!trusted) assertAllowedTarget(filled, invocation);
    let location = filled.replace(/[^\x21-\x7e]+|["<>\\`{}]/g, encodeText);
    if (RELATIVE_PATH.test(location)) location = encodeURI(joinPath(invocation.namespace, '')) + location;
    if (prepends) location = typeof parts[0] === 'string' ? links.local(location) : links.saved(location);
    return withQuery(location, pairs, anchor);
  });
};
