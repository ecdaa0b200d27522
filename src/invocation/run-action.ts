import { ActionSupport } from '../action/action-support.js';
import { INPUT, INVALID_TOKEN, NONE } from '../action/result-names.js';
import { fillCaptures } from '../expression/template.js';
import { MissingResultError, RequestRefusedError, messageOf } from '../support/errors.js';
import { attempt, andThen, type MaybePromise } from '../support/maybe-promise.js';
import { isSafe } from '../support/request-kinds.js';
import { quote, suggest } from '../support/text.js';
import { logThrottled } from '../support/throttled-log.js';
import type { ActionMapping, Result } from './endpoint.js';
import type { Exchange } from './exchange.js';
import { carryMessages } from './flash.js';
import { uncoverEdits } from './hidden-edits.js';
import { runInterceptorStack } from './interceptor-stack.js';
import { Invocation } from './invocation.js';
import {
  builtInRefusal,
  reportOversize,
  resultForInvalidInput,
  resultForInvalidToken,
  showWithheld,
} from './refused-input.js';
import { startResultWatches } from './result-watch.js';
import { setStatus } from './statuses.js';

function missingResult({ endpoint, runtime }: Invocation, name: string): Error {
  const detail = `${endpoint.place}: there is no result named ${quote(name)}. ${suggest(name.slice(0, 80), endpoint.results.keys())}`;
  logThrottled(runtime.logger, 'warn', detail);
  return new MissingResultError(detail);
}

/** A result's name may hold a wildcard's captures too. */
function capturedResult({ endpoint, captures }: ActionMapping, name: string): Result | undefined {
  if (captures.length === 0) return undefined;
  for (const [pattern, result] of endpoint.results)
    if (fillCaptures(pattern, captures) === name) return result;
  return undefined;
}

function findResult(invocation: Invocation, name: string, blankForm: boolean): Result | undefined {
  const { results } = invocation.endpoint;
  if (name === NONE) return results.get(NONE);
  let result = results.get(name) ?? capturedResult(invocation.mapping, name) ?? results.get('*');
  if (name === INVALID_TOKEN) return resultForInvalidToken(invocation, result);
  const invalid = name === INPUT ? !blankForm : name === invocation.rejectedAs;
  if (invalid) result = resultForInvalidInput(invocation, result);
  if (result === undefined) throw missingResult(invocation, name);
  return result;
}

function runResult(invocation: Invocation, name: string): MaybePromise<unknown> {
  const { context, withheld } = invocation;
  invocation.result = name;
  if (context.answered) return undefined;
  if (withheld === undefined) return executeResult(invocation, name);
  return showWithheld(invocation, withheld, () => executeResult(invocation, name));
}

function executeResult(invocation: Invocation, name: string): MaybePromise<unknown> {
  const { context, endpoint } = invocation;
  // The method `input` shows a form for the first time, which is no refusal.
  const blankForm = name === INPUT && invocation.method === INPUT && !invocation.messages.hasErrors();
  const result = findResult(invocation, name, blankForm);
  invocation.announceResult(result);
  if (context.answered) return undefined;
  if (name === INPUT || name === invocation.rejectedAs || invocation.withheld !== undefined)
    uncoverEdits(invocation);
  if (!blankForm) setStatus(invocation, name);
  if (endpoint.strict.flash && !invocation.storesMessages) carryMessages(invocation, result);
  return invocation.concludeResult(result?.execute(invocation));
}

/** The result runs after the stack has unwound, so its errors are offered to the mappings here, once. */
function runMappedResult(invocation: Invocation, name: string): MaybePromise<unknown> {
  const { mapException } = invocation.endpoint;
  if (mapException === undefined) return runResult(invocation, name);
  return attempt(
    () => runResult(invocation, name),
    (error) => {
      const mapped = invocation.exceptionMapped ? undefined : mapException(error, invocation);
      if (mapped === undefined) throw error;
      invocation.context.invocation = invocation;
      invocation.context.reply.code(200);
      return runResult(invocation, mapped);
    },
  );
}

function run(invocation: Invocation): MaybePromise<unknown> {
  startResultWatches(invocation);
  return andThen(runInterceptorStack(invocation), (name) => runMappedResult(invocation, name));
}

/** A form may not be able to do without the parameters that were withheld. Its token is still what was wrong. */
function refuseWithoutForm(invocation: Invocation, error: unknown): MaybePromise<unknown> {
  const { context, runtime, endpoint } = invocation;
  if (invocation.withheld === undefined || error instanceof RequestRefusedError || context.answered)
    throw error;
  const problem = `the form could not be shown for an invalid token: ${messageOf(error)}`;
  logThrottled(runtime.logger, 'warn', `${endpoint.place}: ${problem}`);
  setStatus(invocation, (invocation.result = INVALID_TOKEN));
  return builtInRefusal(invocation).execute(invocation);
}

/** Builds the action, runs its stack and then its result, and gives the body of the reply. */
export function runAction(exchange: Exchange, mapping: ActionMapping): MaybePromise<unknown> {
  exchange.setVariables(mapping);
  return andThen(mapping.endpoint.createAction(exchange.incoming), (action) => {
    const invocation = new Invocation(exchange, mapping, action);
    if (exchange.multipart?.tooLarge === true) reportOversize(invocation);
    if (!mapping.endpoint.strict.token || isSafe(exchange.incoming)) return run(invocation);
    return attempt(
      () => run(invocation),
      (error) => refuseWithoutForm(invocation, error),
    );
  });
}

/**
 * Runs the result that a guard's refusal is mapped to, or throws the refusal again. The action is not
 * even built, so the result sees nothing of it.
 */
export function runRefusal(
  exchange: Exchange,
  mapping: ActionMapping,
  error: unknown,
): MaybePromise<unknown> {
  const { mapException, results } = mapping.endpoint;
  if (mapException === undefined || exchange.invocation !== undefined || exchange.answered) throw error;
  const invocation = new Invocation(exchange, mapping, new ActionSupport());
  invocation.refusedByGuard = true;
  invocation.stoppedBy = 'a guard';
  const name = mapException(error, invocation);
  if (name === undefined || !(results.has(name) || results.has('*'))) throw error;
  return andThen(exchange.open(mapping, false), () => {
    exchange.setVariables(mapping);
    return runResult(invocation, name);
  });
}
