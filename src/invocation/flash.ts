import type { Messages } from '../action/messages.js';
import { FLASH_KEY } from '../store/session-keys.js';
import { isHtmx, isPrefetch, isSafe, isTurbo, updatesPart } from '../support/request-kinds.js';
import type { Result } from './endpoint.js';
import type { Exchange } from './exchange.js';
import type { Invocation } from './invocation.js';

interface Flash {
  readonly actionErrors: readonly string[];
  readonly actionMessages: readonly string[];
  /** As entries, since a field's name may be one that an object cannot hold. */
  readonly fieldErrors: readonly (readonly [string, readonly string[]])[];
}

export interface TakenFlash {
  readonly flash: Flash;
  shown: boolean;
}

const MOST_CARRIED = 20;
const PAGE_DESTINATION = /^(?:document|i?frame)$/;

function hasAny(messages: Messages): boolean {
  return messages.actionMessages.length > 0 || messages.hasErrors();
}

function without(messages: readonly string[], known: readonly string[] = []): string[] {
  return messages.filter((message) => !known.includes(message));
}

/** Adds what is not there yet, since a chain may have copied it from an earlier action. */
function addFlash(messages: Messages, { actionErrors, actionMessages, fieldErrors }: Flash): void {
  messages.addAll({
    actionErrors: without(actionErrors, messages.actionErrors),
    actionMessages: without(actionMessages, messages.actionMessages),
    fieldErrors: Object.fromEntries(
      fieldErrors.map(([field, errors]) => [field, without(errors, messages.fieldErrors[field])]),
    ),
  });
}

/** A whole page has its chance to show messages, whether it takes it or not. */
function isWholePage({ reply, incoming: { headers } }: Exchange): boolean {
  if (updatesPart(headers) || !String(reply.getHeader('content-type')).startsWith('text/html')) return false;
  return (
    PAGE_DESTINATION.test(headers['sec-fetch-dest'] ?? 'document') || isTurbo(headers) || isHtmx(headers)
  );
}

/** Takes the messages out of the session, and puts them back in the end unless the reply can have shown them. */
function take(context: Exchange): TakenFlash | undefined {
  // While the store is away, the messages wait in it and the page still works.
  const session = context.existingSession;
  const flash = session?.recall<Flash>(FLASH_KEY);
  if (flash === undefined || isPrefetch(context.incoming.headers)) return undefined;
  const taken = { flash, shown: false };
  const putBack = session!.borrow(FLASH_KEY);
  context.beforeCommit(() => {
    if (!taken.shown || context.failure !== undefined || context.incoming.method === 'HEAD') putBack();
  });
  return taken;
}

/**
 * Gives the action the messages that a redirect left. They are used up by a whole page, or by anything else
 * that reads them; so not by a poll, an image or an error.
 */
export function retrieveFlash(invocation: Invocation, resultIsNext: boolean): void {
  const { context, messages } = invocation;
  const taken = (context.takenFlash ??= take(context));
  if (taken === undefined) return;
  addFlash(messages, taken.flash);
  // The stack looks at errors for its own purposes, so only the result's look counts.
  let errorsCount = resultIsNext;
  if (!resultIsNext) invocation.beforeResult(() => (errorsCount = true));
  messages.onRead = (list) => {
    if ((errorsCount || list === 'actionMessages') && taken.flash[list].length > 0) taken.shown = true;
  };
  invocation.afterResult(() => (taken.shown ||= isWholePage(context)));
}

export function keepFlash({ context, messages }: Invocation): void {
  if (!hasAny(messages)) return;
  const { actionErrors, actionMessages, fieldErrors } = messages;
  context.session.set(FLASH_KEY, {
    actionErrors,
    actionMessages,
    fieldErrors: Object.entries(fieldErrors),
  } satisfies Flash);
}

/** A redirect that follows another passes on what the first one left. A new post starts afresh. */
function keepAfterRedirect(invocation: Invocation): void {
  const { context, messages } = invocation;
  const { reply } = context;
  const redirects =
    reply.hasHeader('hx-redirect') || (reply.statusCode >= 300 && reply.hasHeader('location'));
  if (!redirects || context.invocation !== invocation) return;
  const earlier = isSafe(context.incoming) ? context.existingSession?.recall<Flash>(FLASH_KEY) : undefined;
  if (earlier !== undefined && earlier.actionErrors.length + earlier.actionMessages.length < MOST_CARRIED)
    addFlash(messages, earlier);
  keepFlash(invocation);
}

/** Strict's rule: messages survive a redirect, with no interceptor. */
export function carryMessages(invocation: Invocation, result: Result | undefined): void {
  if (hasAny(invocation.messages)) invocation.afterResult(() => keepAfterRedirect(invocation));
  if (result !== undefined && result.redirects !== true) retrieveFlash(invocation, true);
}
