import { AsyncResource } from 'node:async_hooks';
import type { CallHandler, NestInterceptor } from '@nestjs/common';
import { Observable, isObservable } from 'rxjs';
import { INPUT, INVALID_TOKEN, NONE, SUCCESS } from '../action/result-names.js';
import { callMethod, isNothing } from '../support/classes.js';
import { messageOf } from '../support/errors.js';
import { adopt, attempt, andThen, type MaybePromise } from '../support/maybe-promise.js';
import { logThrottled } from '../support/throttled-log.js';
import { ExecutionHost } from './execution-host.js';
import type { Invocation } from './invocation.js';
import { logError } from './outcome-log.js';

/** What judges or acts on a request, and so has no part in preparing the form for one with a bad token. */
const NOT_FOR_BAD_TOKENS = new Set(
  'actionFileUpload annotationWorkflow clearSession execAndWait fileUpload jsonValidation scope validation workflow'.split(
    ' ',
  ),
);

/** Like `lastValueFrom`, but with no promise when the source completes at once. */
function lastValue(source: Observable<unknown>): MaybePromise<unknown> {
  let last: unknown;
  let outcome: (() => unknown) | undefined;
  let wake: (() => void) | undefined;
  const end = (read: () => unknown): void => {
    outcome = read;
    wake?.();
  };
  source.subscribe({
    next: (value) => (last = value),
    complete: () => end(() => last),
    error: (error: unknown) =>
      end(() => {
        throw error;
      }),
  });
  return outcome === undefined
    ? new Promise<void>((resolve) => (wake = resolve)).then(() => outcome!())
    : outcome();
}

/** Waits for a promise, an observable, or a promise of one. */
export function unwrap(outcome: unknown): MaybePromise<unknown> {
  return andThen(adopt(outcome), (value) => (isObservable(value) ? lastValue(value) : value));
}

function resultName(value: unknown, source: string, { endpoint }: Invocation): string {
  if (typeof value === 'string') return value;
  if (isNothing(value)) return NONE;
  throw new TypeError(
    `${endpoint.place}: ${source} gave a value of type ${typeof value}. Give a result name, such as SUCCESS.`,
  );
}

/** In Rails and Laravel a method need not name its view, so the missing `return` is an easy slip. */
function warnOfEmptyPage({ endpoint, context, runtime, method }: Invocation): void {
  const { strict, results, place } = endpoint;
  if (!strict.statuses || !results.has(SUCCESS) || results.has(NONE)) return;
  if (context.answered || context.reply.statusCode !== 200) return;
  const problem = `${method}() returned nothing, so no result ran and the reply is empty.`;
  logThrottled(runtime.logger, 'warn', `${place}: ${problem} Return SUCCESS, or NONE if that is meant.`);
}

function invokeAction(invocation: Invocation): MaybePromise<string> {
  const { action, method, context } = invocation;
  const { methodArguments } = context;
  const outcome =
    methodArguments === undefined || invocation.previous !== undefined
      ? callMethod(action, method, context)
      : andThen(methodArguments(context), (args) => callMethod(action, method, ...args));
  if (typeof outcome === 'string') return outcome;
  return andThen(unwrap(outcome), (value) => {
    if (isNothing(value)) warnOfEmptyPage(invocation);
    return resultName(value, `${method}()`, invocation);
  });
}

function callAction(invocation: Invocation): MaybePromise<string> {
  if (invocation.withheld !== undefined) return invocation.settle(INVALID_TOKEN, 'token');
  // Whatever the stack holds, an action never runs on a body that was dropped.
  if (invocation.context.multipart?.tooLarge === true) return invocation.settle(INPUT, 'actionFileUpload');
  const { aroundMethod } = invocation;
  const outcome =
    aroundMethod === undefined ? invokeAction(invocation) : aroundMethod(() => invokeAction(invocation));
  return andThen(outcome, (name) => invocation.settle(name));
}

/** What an interceptor gets as `next`. */
class RestOfStack implements CallHandler {
  started = false;
  failure: { readonly error: unknown } | undefined;

  constructor(
    private readonly invocation: Invocation,
    private readonly from: number,
    private readonly name: string,
  ) {}

  // A property, so that it works when an interceptor takes it off the object.
  readonly handle = (): Observable<string> => {
    // The rest runs in the async context of this call, not of the later subscription, as in Nest.
    const scope = new AsyncResource('nestjs-actions');
    return new Observable((subscriber) => {
      if (this.started) throw this.misuse('ran the rest of the stack twice.');
      this.started = true;
      let running = true;
      const emit = (result: string): void => {
        running = false;
        subscriber.next(result);
        subscriber.complete();
      };
      const fail = (error: unknown): void => {
        running = false;
        this.failure = { error };
        if (subscriber.closed)
          logError(
            this.invocation.context,
            `${this.#subject} had stopped waiting when the action failed`,
            error,
          );
        else subscriber.error(error);
      };
      const work = scope.runInAsyncScope(() =>
        attempt(() => andThen(runInterceptorStack(this.invocation, this.from), emit), fail),
      );
      return () => {
        if (running && work !== undefined) this.#seeThrough(work);
      };
    });
  };

  misuse(what: string): Error {
    const cause = this.failure?.error;
    const after = this.failure === undefined ? '' : ` The rest of the stack had failed: ${messageOf(cause)}`;
    return new Error(`${this.#subject} ${what}${after}`, { cause });
  }

  get #subject(): string {
    return `${this.invocation.endpoint.place}: the interceptor ${this.name}`;
  }

  /** An interceptor may stop waiting, as `timeout` does, but the action goes on and still needs its uploads. */
  #seeThrough(work: Promise<void>): void {
    const { context, runtime } = this.invocation;
    context.holdCleanups(work);
    runtime.inFlight.add(work);
  }
}

function runAround(
  interceptor: NestInterceptor,
  name: string,
  invocation: Invocation,
  next: number,
): MaybePromise<string> {
  const { context } = invocation;
  const host = new ExecutionHost(invocation.endpoint, () => context.http, invocation);
  const rest = new RestOfStack(invocation, next, name);
  return andThen(unwrap(interceptor.intercept(host, rest)), (value) => {
    // An empty 200 would tell the client that the action had done its work.
    const undone = !rest.started || rest.failure !== undefined;
    if (isNothing(value) && undone && !context.answered && context.reply.statusCode === 200)
      throw rest.misuse('gave no result name. Return next.handle(), or a name such as of(NONE).');
    return invocation.settle(resultName(value, `the interceptor ${name}`, invocation), name);
  });
}

/** Runs the interceptors and the action, and gives the result's name. */
export function runInterceptorStack(invocation: Invocation, from = 0): MaybePromise<string> {
  const { interceptorStack } = invocation.endpoint;
  for (let index = from; index < interceptorStack.length; index++) {
    const { name, interceptor, step } = interceptorStack[index]!;
    if (invocation.withheld !== undefined && NOT_FOR_BAD_TOKENS.has(name)) continue;
    if (step === undefined) {
      const provided =
        typeof interceptor === 'function' ? interceptor(invocation.context.incoming) : interceptor;
      return andThen(provided, (instance) => runAround(instance, name, invocation, index + 1));
    }
    const outcome = step(invocation);
    if (outcome === undefined) continue;
    return andThen(outcome, (result) =>
      result === undefined ? runInterceptorStack(invocation, index + 1) : invocation.settle(result, name),
    );
  }
  return callAction(invocation);
}
