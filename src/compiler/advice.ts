import { ActionSupport } from '../action/action-support.js';
import { INVALID_TOKEN } from '../action/result-names.js';
import { hasBindables } from '../binding/declarations.js';
import { planAdvice } from '../binding/plan-advice.js';
import { STRING } from '../binding/scalars.js';
import { holdsSchema } from '../binding/schema-check.js';
import { anyField, innermost, type Bean } from '../binding/shapes.js';
import { TokenInterceptor } from '../interceptors/token.js';
import { ValidationInterceptor } from '../interceptors/validation.js';
import { WorkflowInterceptor } from '../interceptors/workflow.js';
import type { Endpoint } from '../invocation/endpoint.js';
import type { Runtime } from '../invocation/runtime.js';
import { classOf, hasMethod, isObject } from '../support/classes.js';
import type { Container } from './container.js';
import type { Type } from '@nestjs/common';

const canFail = anyField(({ shape }) => innermost(shape).kind === 'scalar' && innermost(shape) !== STRING);

/** The plans of the class and of the models that a new instance holds, whose mistakes so show at start-up. */
export function plansOf(
  type: Type<object>,
  packageName: string,
  container: Container,
  { plans, injected }: Runtime,
): Bean[] {
  const sample = hasMethod(type, 'getModel') ? container.sample(type, packageName) : undefined;
  const held = Object.values(sample ?? {}).flatMap(
    (value) => (isObject(value) && !injected.isService(value) && classOf(value)) || [],
  );
  return [type, ...held.filter(hasBindables)].map((each) => plans.of(each));
}

/** What is probably an oversight, though the endpoint works. */
export function adviceFor(
  { type, interceptorStack, results, validator, method, strict }: Endpoint,
  plans: readonly Bean[],
): string[] {
  const interceptors = interceptorStack.map(({ interceptor }) => interceptor);
  const lacks = (name: string): boolean => !results.has(name) && !results.has('*');
  const advice = plans.flatMap(planAdvice);

  const workflow = interceptors.find((each) => each instanceof WorkflowInterceptor);
  if (workflow !== undefined && workflow.methodName === undefined && lacks(workflow.resultName)) {
    const validation = interceptors.find((each) => each instanceof ValidationInterceptor);
    const hasRules = plans.some((plan) => validator.rulesOf(plan.type).size > 0 || holdsSchema(plan));
    const converts =
      (hasRules || type.prototype instanceof ActionSupport) && plans.some((plan) => canFail(plan));
    if (converts || (validation !== undefined && (hasRules || validation.methods.length > 0))) {
      advice.push(
        `${type.name}.${method} can fail binding or validation but has no "${workflow.resultName}" result, so bad input will get a 400. Add one.`,
      );
    }
  }
  const answersItself = strict.token || strict.statuses;
  if (
    !answersItself &&
    interceptors.some((each) => each instanceof TokenInterceptor) &&
    lacks(INVALID_TOKEN)
  ) {
    advice.push(
      `It takes a token but has no "${INVALID_TOKEN}" result, so a second submit will get a 409. Add one.`,
    );
  }
  return advice;
}
