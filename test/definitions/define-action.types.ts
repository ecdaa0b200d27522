// Checked by the compiler alone: each @ts-expect-error must have its error, and nothing else may.
import {
  ActionSupport,
  INPUT,
  NONE,
  SUCCESS,
  defineAction,
  view,
  type ActionContext,
  type ActionModuleOptions,
} from 'nestjs-actions';
import { of } from 'rxjs';

declare module 'nestjs-actions' {
  interface GlobalResults {
    login: true;
  }
}

class Order extends ActionSupport {
  id = 0;
  async save(context: ActionContext) {
    return context.parameters.has('a') ? SUCCESS : 'soldOut';
  }
  one() {
    return SUCCESS;
  }
  observed() {
    return of(INPUT);
  }
  guarded(): 'login' | typeof NONE {
    return 'login';
  }
  vague(): string {
    return SUCCESS;
  }
  count() {
    return 1;
  }
}

class NoExecute {
  list() {
    return SUCCESS;
  }
}

defineAction({
  name: 'a',
  class: Order,
  method: 'save',
  results: { success: 'ok', soldOut: view('no'), input: 'extra' },
});
defineAction({ name: 'a', class: Order, method: 'save', results: { 'success, soldOut': 'ok' } });
defineAction({ name: 'a', class: Order, method: 'save', results: { '*': 'ok' } });
defineAction({ name: 'a', class: Order, method: 'guarded' });
defineAction({ name: 'a', class: Order, method: 'vague' });
defineAction({ name: 'a', class: Order, results: { success: 'ok' }, token: 'replay' });
defineAction({ name: 'a', class: Order, method: 'input', results: { input: 'form' } });
defineAction({ name: 'a_*', class: Order, method: '{1}' });
defineAction({ name: 'a', class: NoExecute, method: 'list', results: { success: 'ok' } });

// @ts-expect-error The class has no such method.
defineAction({ name: 'a', class: Order, method: 'sav', results: { success: 'ok' } });
// @ts-expect-error A property is no method.
defineAction({ name: 'a', class: Order, method: 'id' });
// @ts-expect-error It returns no name.
defineAction({ name: 'a', class: Order, method: 'count' });
// @ts-expect-error A helper of ActionSupport is no action.
defineAction({ name: 'a', class: Order, method: 'clearErrors' });
// @ts-expect-error There is no execute.
defineAction({ name: 'a', class: NoExecute, results: { success: 'ok' } });
// @ts-expect-error soldOut has no result.
defineAction({ name: 'a', class: Order, method: 'save', results: { success: 'ok' } });
// @ts-expect-error success has no result.
defineAction({ name: 'a', class: Order, method: 'one' });
// @ts-expect-error The observable's input has no result.
defineAction({ name: 'a', class: Order, method: 'observed', results: { success: 'ok' } });
// @ts-expect-error The inherited input method returns input.
defineAction({ name: 'a', class: Order, method: 'input', results: { success: 'ok' } });

export const plainObjectsStillWork: ActionModuleOptions = {
  packages: [
    {
      name: 'p',
      actions: [
        { name: 'a', class: Order, method: 'anything' },
        defineAction({ name: 'b', class: Order, method: 'vague' }),
      ],
    },
  ],
};
