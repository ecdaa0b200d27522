import { buffer } from 'node:stream/consumers';
import { HttpException, StreamableFile } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { SafeHtml } from '../../action/html.js';
import { limitExceeded } from '../../action/limits.js';
import type { ActionMapping } from '../../invocation/endpoint.js';
import { runInterceptorStack } from '../../invocation/interceptor-stack.js';
import { Invocation } from '../../invocation/invocation.js';
import { runAction } from '../../invocation/run-action.js';
import { Parameters } from '../../request/parameters.js';
import { isNothing } from '../../support/classes.js';
import { decodeFile } from '../../support/decode.js';
import { messageOf } from '../../support/errors.js';
import { quote } from '../../support/text.js';
import { logThrottled } from '../../support/throttled-log.js';
import { queryPairs } from '../query-pairs.js';
import { splitAction } from './action-reference.js';
import { asFlag } from './element.js';
import type { Page } from './page.js';
import { set, type Stored } from './variables.js';

export interface ActionTagOptions extends Stored {
  /** It may end in `!method`. */
  readonly name: string;
  readonly namespace?: string;
  readonly params?: Readonly<Record<string, unknown>>;
  /** Gives the markup of the action's result. */
  readonly executeResult?: boolean | string;
  /** The action gets only `params`, and none of the request's. */
  readonly ignoreContextParams?: boolean | string;
  /** An error, or a guard's refusal, fails the page. Otherwise it is logged, and the tag prints nothing. */
  readonly rethrowException?: boolean | string;
}

/** What the inner action adds to these holds for the whole page. */
const SHARED_HEADERS = new Set(['set-cookie', 'vary', 'cache-control']);

function mappingFor(outer: Invocation, options: ActionTagOptions): ActionMapping {
  const { runtime, context } = outer;
  const { namespace = outer.namespace } = options;
  const [name = '', method] = splitAction(outer, namespace, String(options.name)).name.split('!');
  const mapping = runtime.findAction(namespace, name, method, context.incoming.method);
  if (mapping === undefined) throw new Error(`There is no such action in the namespace ${quote(namespace)}.`);
  let depth = 0;
  for (let step: Invocation | undefined = outer; step !== undefined; step = step.previous) depth++;
  if (depth >= runtime.limits.chainDepth)
    throw limitExceeded(runtime.limits, 'chainDepth', 'Pages run actions too deep within one another');
  return mapping;
}

function parametersFor(
  outer: Invocation,
  { params = {}, ignoreContextParams }: ActionTagOptions,
): Parameters {
  const [sent, parameters] = [outer.context.parameters, new Parameters()];
  // What was refused to the page's own action must not reach another.
  const wasRefused = outer.withheld !== undefined || outer.refusedByGuard;
  if (asFlag(ignoreContextParams) !== true && !wasRefused) {
    for (const name of sent.keys())
      if (sent.hintOf(name) !== 'static') parameters.set(name, [...sent.getAll(name)], sent.hintOf(name));
  }
  for (const name of Object.keys(params)) parameters.deletePath(name);
  for (const [name, value] of queryPairs(outer, Object.entries(params))) parameters.append(name, value);
  return parameters;
}

/** The function puts the status and the headers back, since a part of a page decides neither. */
function shield(reply: FastifyReply): () => void {
  const [status, headers] = [reply.statusCode, reply.getHeaders()];
  return () => {
    reply.code(status);
    for (const [name, value] of Object.entries({ ...reply.getHeaders(), ...headers })) {
      if (SHARED_HEADERS.has(name)) continue;
      if (name in headers) reply.header(name, value);
      else reply.removeHeader(name);
    }
  };
}

async function markupOf(body: unknown, reply: FastifyReply): Promise<string> {
  if (isNothing(body) || typeof body === 'string') return body ?? '';
  const bytes = body instanceof StreamableFile ? await buffer(body.getStream()) : body;
  if (!Buffer.isBuffer(bytes)) return JSON.stringify(body).replaceAll('<', '\\u003c');
  return decodeFile(bytes, /charset="?([\w.:-]+)/i.exec(String(reply.getHeader('content-type')))?.[1]);
}

async function runWithoutResult({ context }: Invocation, mapping: ActionMapping): Promise<void> {
  context.setVariables(mapping);
  const inner = new Invocation(context, mapping, await mapping.endpoint.createAction(context.incoming));
  inner.result = await runInterceptorStack(inner);
  inner.announceResult(undefined);
  await inner.concludeResult(undefined);
}

async function runInner(
  outer: Invocation,
  options: ActionTagOptions,
): Promise<{ action?: object; markup: string }> {
  const { context, runtime, valueStack } = outer;
  const { incoming, reply, parameters, invocation } = context;
  const routeParams = incoming.params;
  const mapping = mappingFor(outer, options);
  const own = parametersFor(outer, options);
  const [restoreStack, restoreReply] = [valueStack.branch(), shield(reply)];
  try {
    // Guards must see the route's variables and the parameters that the action will get.
    incoming.params = { ...(routeParams as object), ...mapping.variables };
    context.parameters = own;
    await runtime.checkGuards(mapping.endpoint, incoming, context.http.reply);
    if (context.answered) return { markup: '' };
    const runs =
      asFlag(options.executeResult) === true ? runAction(context, mapping) : runWithoutResult(outer, mapping);
    const markup = await markupOf(await runs, reply);
    let first = context.invocation!;
    while (first.previous !== invocation && first.previous !== undefined) first = first.previous;
    return { action: first.action, markup };
  } finally {
    restoreStack();
    if (!context.answered) restoreReply();
    [incoming.params, context.parameters, context.invocation] = [routeParams, parameters, invocation];
  }
}

/** Runs another action, with its guards and its whole interceptor stack, in the middle of a page. */
export async function actionTag(page: Page, options: ActionTagOptions): Promise<SafeHtml> {
  const { invocation } = page;
  try {
    const { action, markup } = await runInner(invocation, options);
    const name = options.var ?? options.id;
    if (name !== undefined) set(page, name, action);
    return new SafeHtml(markup);
  } catch (error) {
    if (asFlag(options.rethrowException) === true) throw error;
    const isRefusal = error instanceof HttpException && error.getStatus() < 500;
    logThrottled(
      invocation.runtime.logger,
      isRefusal ? 'warn' : 'error',
      `${invocation.endpoint.place}: the page goes on without the action ${quote(String(options.name))}: ${messageOf(error)}`,
      !isRefusal && error instanceof Error ? error.stack : undefined,
    );
    return new SafeHtml('');
  }
}
