import { HttpException, type Type } from '@nestjs/common';
import { innermost } from '../../binding/shapes.js';
import { findTarget } from '../../binding/targets.js';
import { compileExpression } from '../../expression/parser.js';
import { conversionMessage } from '../../interceptors/conversion-error.js';
import { pathIdentity } from '../../request/path.js';
import { classOf, isObject } from '../../support/classes.js';
import { messageOf } from '../../support/errors.js';
import { adopt, andThen, attempt, inTurn, type MaybePromise } from '../../support/maybe-promise.js';
import { FLAG, TEXT, compileParams } from './params.js';
import type { Check, RuleContext, ValidatorType } from './validator-type.js';
import { evaluate, fullName, type Visit } from './visit.js';
import type { WrittenRule } from './written-rule.js';

/** Only `true` holds. An expression that cannot be evaluated does not, and is logged once. */
function conditionOf(
  { type, params }: WrittenRule,
  { registry }: RuleContext,
): (visit: Visit) => MaybePromise<boolean> {
  if (!params.expression) throw new Error(`The validator ${type} needs the parameter expression.`);
  const expression = compileExpression(params.expression, registry);
  let logged = false;
  return (visit) =>
    attempt(
      () => andThen(adopt(evaluate(visit, expression)), (value) => value === true),
      (error) => {
        if (error instanceof HttpException) throw error;
        const { runtime, endpoint } = visit.invocation;
        if (!logged)
          runtime.logger.warn(
            `${endpoint.place}: the ${type} validator's expression threw: ${messageOf(error)}`,
          );
        logged = true;
        return false;
      },
    );
}

function expressionValidator(target: ValidatorType['target']): ValidatorType {
  return {
    target,
    compile(rule, context) {
      compileParams({}, rule, context, ['expression']);
      const holds = conditionOf(rule, context);
      const { expression } = rule.params;
      return (check) =>
        andThen(holds(check.visit), (passed) => {
          if (!passed) check.fail(check.message({ expression, fieldName: check.fieldName }));
        });
    },
  };
}

/** The name, as it was sent, under which the field failed to convert. */
export function unconvertedName(visit: Visit, fieldName: string): string | undefined {
  const { failures } = visit.invocation.binder;
  if (failures === undefined) return undefined;
  const name = fullName(visit, fieldName);
  return failures.has(name) ? name : identitiesOf(failures).get(pathIdentity(name));
}

const identities = new WeakMap<object, Map<string, string>>();

function identitiesOf(failures: ReadonlyMap<string, unknown>): Map<string, string> {
  if (identities.get(failures)?.size !== failures.size)
    identities.set(failures, new Map([...failures.keys()].map((name) => [pathIdentity(name), name])));
  return identities.get(failures)!;
}

const conversion: ValidatorType = {
  target: 'field',
  compile(rule, context) {
    // What was typed is always shown again.
    const read = compileParams({ repopulateField: FLAG }, rule, context);
    const { key, text } = rule.message;
    return (check) => {
      const { visit, fieldName } = check;
      const name = unconvertedName(visit, fieldName);
      if (name === undefined) return;
      const blank = key === undefined && text.trim() === '';
      check.fail(
        blank ? conversionMessage(visit.invocation, name) : check.message({ ...read(visit), fieldName }),
      );
    };
  },
};

/** The object's own class, unless a plain row stands where the property declares one. */
function typeOf(bean: object, { visit, fieldName }: Check): Type<object> {
  const { invocation, beans, type } = visit;
  const plans =
    beans.length === 0 ? invocation.roots.map(({ plan }) => plan) : [invocation.runtime.plans.of(type)];
  const target = plans
    .map((plan) => findTarget(plan, fieldName, true))
    .find((each) => typeof each !== 'string');
  const shape = target && innermost(target.hops.at(-1)!.shape);
  return shape?.kind === 'bean' && !(bean instanceof shape.type) ? shape.type : (classOf(bean) ?? Object);
}

function visitor(conditional: boolean): ValidatorType {
  return {
    target: 'field',
    compile(rule, context) {
      const read = compileParams(
        { context: TEXT, appendPrefix: FLAG },
        rule,
        context,
        conditional ? ['expression'] : [],
      );
      const applies = conditional ? conditionOf(rule, context) : (): boolean => true;
      const enter = (check: Check, name: string, bean: unknown): MaybePromise<void> => {
        const { visit, fieldName } = check;
        // A child may lead back to its parent.
        if (!isObject(bean) || visit.beans.includes(bean)) return undefined;
        const { runtime, endpoint } = visit.invocation;
        const [params, type] = [read(visit), typeOf(bean, check)];
        return visit.validate({
          ...visit,
          object: bean,
          type,
          beans: [...visit.beans, bean],
          alias: params.context ?? visit.invocation.name,
          bundles: [
            ...runtime.translator.searchPath(type, undefined, endpoint.packageName),
            ...visit.bundles,
          ],
          ...(params.appendPrefix !== false && {
            path: fullName(visit, name),
            messagePrefix: visit.messagePrefix + check.message(bean, { ...params, fieldName }),
          }),
        });
      };
      return (check) =>
        andThen(applies(check.visit), (applied) => {
          const { value, fieldName } = check;
          if (!applied) return undefined;
          if (!Array.isArray(value) && !(value instanceof Set)) return enter(check, fieldName, value);
          return inTurn([...[...value].entries()], ([index, item]) =>
            enter(check, `${fieldName}[${index}]`, item),
          );
        });
    },
  };
}

/** Struts' validators that look beyond one value, by their names. */
export const OBJECT_VALIDATORS: Readonly<Record<string, ValidatorType>> = {
  expression: expressionValidator('object'),
  fieldexpression: expressionValidator('field'),
  conversion,
  visitor: visitor(false),
  conditionalvisitor: visitor(true),
};
