import { lastValueFrom, of } from 'rxjs';
import { expect, it } from 'vitest';
import { ActionInvocation } from '../../src/action/action-invocation.js';
import { StepInterceptor } from '../../src/invocation/step-interceptor.js';

it.each([
  [undefined, 'from the action'],
  ['input', 'input'],
  [Promise.resolve('login'), 'login'],
])('as a NestInterceptor, a step that gives %s emits %s', async (outcome, expected) => {
  class Step extends StepInterceptor {
    before() {
      return outcome;
    }
  }
  const host = { invocation: Object.create(ActionInvocation.prototype) } as never;
  expect(await lastValueFrom(await new Step().intercept(host, { handle: () => of('from the action') }))).toBe(
    expected,
  );
});
