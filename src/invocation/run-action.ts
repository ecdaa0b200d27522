import { INPUT, INVALID_TOKEN, NONE } from '../action/result-names.js';
import { MissingResultError, RequestRefusedError } from '../support/errors.js';
import { attempt, andThen, type MaybePromise } from '../support/maybe-promise.js';
import { quote, suggest } from '../support/text.js';
import type { ActionMapping, Result } from './endpoint.js';
import type { Exchange } from './exchange.js';
import { reportOversize, resultForInvalidInput } from './invalid-input.js';
import { Invocation } from './invocation.js';
import { runInterceptorStack } from './interceptor-stack.js';

function missingResult(invocation: Invocation, name: string): Error {
  const { endpoint, runtime } = invocation;
  if (name === INVALID_TOKEN) {
    return new RequestRefusedError(
      'E_INVALID_TOKEN',
      invocation.builtInText('struts.messages.invalid.token'),
    );
  }
  const detail = `${endpoint.place}: there is no result named ${quote(name)}. ${suggest(name.slice(0, 80), endpoint.results.keys())}`;
  runtime.logger.warn(detail);
  return new MissingResultError(detail);
}

function findResult(invocation: Invocation, name: string, blankForm: boolean): Result | undefined {
  const { results } = invocation.endpoint;
  if (name === NONE) return results.get(NONE);
  let result = results.get(name) ?? results.get('*');
  const invalid = name === INPUT ? !blankForm : name === invocation.rejectedAs;
  if (invalid) result = resultForInvalidInput(invocation, result);
  if (result === undefined) throw missingResult(invocation, name);
  return result;
}

function runResult(invocation: Invocation, name: string): MaybePromise<unknown> {
  const { context, runtime } = invocation;
  invocation.result = name;
  if (context.answered) return undefined;
  // The method `input` shows a form for the first time, which is no refusal.
  const blankForm = name === INPUT && invocation.method === INPUT && !invocation.messages.hasErrors();
  const result = findResult(invocation, name, blankForm);
  invocation.announceResult(result);
  if (context.answered) return undefined;
  const status = blankForm ? undefined : runtime.statuses.get(name);
  if (status !== undefined) context.reply.code(status);
  return result?.execute(invocation);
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

/** Builds the action, runs its stack and then its result, and gives the body of the reply. */
export function runAction(exchange: Exchange, mapping: ActionMapping): MaybePromise<unknown> {
  for (const name in mapping.variables) {
    // A guard may have checked the route's value, so the query and the body cannot replace it.
    exchange.parameters.deletePath(name);
    exchange.parameters.set(name, mapping.variables[name]!);
  }
  return andThen(mapping.endpoint.createAction(exchange.incoming), (action) => {
    const invocation = new Invocation(exchange, mapping, action);
    if (exchange.multipart?.tooLarge === true) reportOversize(invocation);
    return andThen(runInterceptorStack(invocation), (name) => runMappedResult(invocation, name));
  });
}
