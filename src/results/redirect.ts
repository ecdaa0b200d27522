import { fillTemplate, type TemplatePart } from '../expression/template.js';
import type { Result } from '../invocation/endpoint.js';
import type { Invocation } from '../invocation/invocation.js';
import { encodeSegment, encodeText, joinPath, withQuery } from '../routing/links.js';
import { queryPairs } from '../views/query-pairs.js';
import { assertAllowedTarget, fixesOrigin } from './redirect-safety.js';
import type { ResultCompiler, ResultParams } from './result-context.js';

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
      const { reply, incoming } = invocation.context;
      const pairs = queryPairs(
        invocation,
        query.map(([name, value]) => [name, value(invocation)]),
      );
      const location = address(
        invocation,
        lean ? pairs.filter(([, value]) => value !== '') : pairs,
        anchor?.(invocation),
      );
      // After a 302, a client would repeat these methods at the new address.
      const seeOther =
        incoming.method === 'PUT' || incoming.method === 'PATCH' || incoming.method === 'DELETE';
      reply.code(status ?? (seeOther ? 303 : 302)).header('location', location);
      return undefined;
    },
  };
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
  return redirectResult(params, `redirect ${source}`, (invocation, pairs, anchor) => {
    const { links } = runtime;
    const filled = fillLocation(parts, invocation);
    if (!trusted) assertAllowedTarget(filled, invocation);
    let location = filled.replace(/[^\x21-\x7e]+|["<>\\`{}]/g, encodeText);
    if (RELATIVE_PATH.test(location)) location = encodeURI(joinPath(invocation.namespace, '')) + location;
    // An address that the application saved, to return to it, has the prefix already.
    const prefixed = typeof parts[0] !== 'string' && `${location}/`.startsWith(`${links.prefix}/`);
    return withQuery(prefixed ? location : links.local(location), pairs, anchor);
  });
};
