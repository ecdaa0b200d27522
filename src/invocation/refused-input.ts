import { STATUS_CODES } from 'node:http';
import Negotiator from 'negotiator';
import { html } from '../action/html.js';
import { limitExceeded } from '../action/limits.js';
import { INPUT, INVALID_TOKEN } from '../action/result-names.js';
import { Snapshot } from '../binding/snapshot.js';
import { Parameters } from '../request/parameters.js';
import { andFinally } from '../support/and-finally.js';
import { RequestRefusedError } from '../support/errors.js';
import { andThen, type MaybePromise } from '../support/maybe-promise.js';
import { isCrossSite, isHtmx, updatesPart } from '../support/request-kinds.js';
import { addVary } from './cache-headers.js';
import type { Result } from './endpoint.js';
import type { Exchange } from './exchange.js';
import type { Invocation } from './invocation.js';
import { DEFAULT_TOKEN_NAME } from './presented-token.js';

const OFFERED = ['text/html', 'application/json', 'application/problem+json'];
const LONGEST_ACCEPT = 1024;

function prefersJson({ incoming, reply }: Exchange): boolean {
  addVary(reply, 'Accept');
  const accept = incoming.headers.accept?.slice(0, LONGEST_ACCEPT);
  if (accept === undefined || !/json/i.test(accept)) return false;
  return new Negotiator({ headers: { accept } }).mediaType(OFFERED)?.endsWith('json') ?? false;
}

/** A page brings its form's new token. A client without a page needs one too, to send its correction. */
function errorsOf({ messages, context }: Invocation, needsToken = context.spentToken !== undefined): object {
  const name = context.spentToken?.name ?? DEFAULT_TOKEN_NAME;
  return {
    fieldErrors: { ...messages.fieldErrors },
    actionErrors: messages.actionErrors,
    ...(needsToken && { token: context.session.issueToken(name) }),
  };
}

const PROBLEM: Result = {
  description: 'problem',
  execute(invocation) {
    const { context, endpoint, result } = invocation;
    const isToken = result === INVALID_TOKEN;
    const status = isToken && !endpoint.strict.statuses ? 409 : 422;
    context.reply.code(status).type('application/problem+json; charset=utf-8');
    const title = status === 422 ? 'Unprocessable Content' : STATUS_CODES[status];
    const details = isToken
      ? { code: 'E_INVALID_TOKEN', ...errorsOf(invocation, !isCrossSite(context.incoming)) }
      : errorsOf(invocation);
    return { type: 'about:blank', title, status, ...details };
  },
};

/** Under strict, for a browser where the action has no form to show the errors in. */
const ERRORS_PAGE: Result = {
  description: 'errors',
  execute({ context, messages, endpoint }) {
    const { reply, incoming, lang } = context;
    const errors = [...messages.actionErrors, ...Object.values(messages.fieldErrors).flat()];
    const alert = html`<div role="alert">${errors.map((error) => html`<p>${error}</p>`)}</div>`;
    const frame = incoming.headers['turbo-frame'];
    if (!endpoint.strict.statuses) reply.code(409);
    reply.type('text/html; charset=utf-8');
    if (frame !== undefined) return html`<turbo-frame id="${frame}">${alert}</turbo-frame>`.toString();
    if (updatesPart(incoming.headers)) return alert.toString();
    return html`<!doctype html><html lang="${lang}"><head><title>${errors[0]}</title></head><body><main>${alert}</main></body></html>`.toString();
  },
};

/** The answer of a strict action that has no result of its own for a refusal. */
export function builtInRefusal({ context }: Invocation): Result {
  const { headers } = context.incoming;
  const showsPages = headers.accept?.includes('text/html') === true || isHtmx(headers);
  return prefersJson(context) || !showsPages ? PROBLEM : ERRORS_PAGE;
}

/** The answer to input that was turned down: the form again where it can be shown, or else the errors. */
export function resultForInvalidInput(invocation: Invocation, form: Result | undefined): Result | undefined {
  const { context, runtime, messages, endpoint } = invocation;
  const json = prefersJson(context);
  if (form !== undefined && !json) return form;
  if (context.multipart?.tooLarge === true)
    throw limitExceeded(runtime.limits, 'uploadSize', 'The request is too large');
  if (json) return PROBLEM;
  if (!messages.hasErrors()) return undefined;
  if (endpoint.strict.statuses) return builtInRefusal(invocation);
  throw new RequestRefusedError('E_INVALID_INPUT', 'The input is not valid.', { body: errorsOf(invocation) });
}

/**
 * Gives the name that stops the stack for a bad token. Under strict the visitor gets the form back, which needs
 * what `prepare` loads, so the stack goes on: without the request's parameters, its checks, or the action's method.
 */
export function refuseToken(invocation: Invocation): string | undefined {
  const { context, endpoint } = invocation;
  const form = endpoint.strict.token ? endpoint.results.get(INPUT) : undefined;
  if (form === undefined || (endpoint.results.get(INVALID_TOKEN) ?? form) !== form || prefersJson(context))
    return INVALID_TOKEN;
  invocation.withheld = context.parameters;
  context.parameters = new Parameters();
  context.setVariables(invocation.mapping);
  return undefined;
}

/**
 * Shows the form of a request with a bad token. Nothing was bound, so its fields show what was typed. Its lists
 * have the rows that were sent for as long as the page takes, since such a request must change nothing.
 */
export function showWithheld(
  invocation: Invocation,
  withheld: Parameters,
  show: () => MaybePromise<unknown>,
): MaybePromise<unknown> {
  const { context, binder, roots, formats } = invocation;
  context.parameters = withheld;
  invocation.parametersBound = false;
  if (isCrossSite(context.incoming)) return show();
  const snapshot = new Snapshot();
  snapshot.add(roots);
  return andFinally(
    () => andThen(binder.layOutRows(roots, withheld, formats), show),
    () => snapshot.restore(),
  );
}

export function resultForInvalidToken(invocation: Invocation, own: Result | undefined): Result {
  const { strict, results } = invocation.endpoint;
  if (invocation.withheld !== undefined) return results.get(INPUT)!;
  if (strict.token || strict.statuses)
    return own === undefined || prefersJson(invocation.context) ? builtInRefusal(invocation) : own;
  if (own !== undefined) return own;
  throw new RequestRefusedError('E_INVALID_TOKEN', invocation.builtInText('struts.messages.invalid.token'));
}

export function reportOversize(invocation: Invocation): void {
  const { runtime, context, messages } = invocation;
  const args = [runtime.limits.uploadSize, Number(context.incoming.headers['content-length']) || '?'];
  messages.actionErrors.push(
    invocation.builtInText('struts.messages.upload.error.FileUploadSizeException', args),
  );
}
