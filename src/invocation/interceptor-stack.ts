import { AsyncResource } from 'node:async_hooks';
import type { CallHandler, NestInterceptor } from '@nestjs/common';
import { Observable, isObservable } from 'rxjs';
import { INPUT, NONE } from '../action/result-names.js';
import { callMethod, isNothing } from '../support/classes.js';
import { adopt, attempt, andThen, type MaybePromise } from '../support/maybe-promise.js';
import { ExecutionHost } from './execution-host.js';
import type { Invocation } from './invocation.js';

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

function invokeAction(invocation: Invocation): MaybePromise<string> {
  const { action, method, context } = invocation;
  const { methodArguments } = context;
  const outcome =
    methodArguments === undefined || invocation.previous !== undefined
      ? callMethod(action, method, context)
      : andThen(methodArguments(context), (args) => callMethod(action, method, ...args));
  if (typeof outcome === 'string') return outcome;
  return andThen(unwrap(outcome), (value) => resultName(value, `${method}()`, invocation));
}

function callAction(invocation: Invocation): MaybePromise<string> {
  // Whatever the stack holds, an action never runs on a body that was dropped.
  if (invocation.context.multipart?.tooLarge === true) return invocation.settle(INPUT, 'actionFileUpload');
  const { aroundMethod } = invocation;
  const outcome =
    aroundMethod === undefined ? invokeAction(invocation) : aroundMethod(() => invokeAction(invocation));
  return andThen(outcome, (name) => invocation.settle(name));
}

function remainingInterceptors(invocation: Invocation, from: number, name: string): CallHandler {
  let started = false;
  return {
    handle() {
      // The rest runs in the async context of this call, not of the later subscription, as in Nest.
      const scope = new AsyncResource('nestjs-actions');
      return new Observable((subscriber) => {
        if (started)
          throw new Error(
            `${invocation.endpoint.place}: the interceptor ${name} ran the rest of the stack twice.`,
          );
        started = true;
        const emit = (result: string): void => {
          subscriber.next(result);
          subscriber.complete();
        };
        void scope.runInAsyncScope(() =>
          attempt(
            () => andThen(runInterceptorStack(invocation, from), emit),
            (error) => subscriber.error(error),
          ),
        );
      });
    },
  };
}

function runAround(
  interceptor: NestInterceptor,
  name: string,
  invocation: Invocation,
  next: number,
): MaybePromise<string> {
  const host = new ExecutionHost(invocation.endpoint, () => invocation.context.http, invocation);
  const outcome = unwrap(interceptor.intercept(host, remainingInterceptors(invocation, next, name)));
  return andThen(outcome, (value) =>
    invocation.settle(resultName(value, `the interceptor ${name}`, invocation), name),
  );
}

/** Runs the interceptors and the action, and gives the result's name. */
export function runInterceptorStack(invocation: Invocation, from = 0): MaybePromise<string> {
  const { interceptorStack } = invocation.endpoint;
  for (let index = from; index < interceptorStack.length; index++) {
    const { name, interceptor, step } = interceptorStack[index]!;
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
