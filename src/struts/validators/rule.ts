import { readIndex } from '../../expression/members.js';
import { compileExpression } from '../../expression/parser.js';
import { parsePath } from '../../request/path.js';
import { adopt, andThen, type MaybePromise } from '../../support/maybe-promise.js';
import { compileRuleMessage } from './message.js';
import { OBJECT_VALIDATORS } from './object-validators.js';
import type { RuleContext, ValidatorType } from './validator-type.js';
import { evaluate, fullName, type Visit } from './visit.js';
import type { WrittenRule } from './written-rule.js';

/** One use of a validator, ready to run. */
export interface Rule {
  /** Undefined for a rule on the whole object. */
  readonly fieldName: string | undefined;
  readonly shortCircuit: boolean;
  readonly reportsConversion: boolean;
  /** Gives whether it added an error of its own. */
  run(visit: Visit): MaybePromise<boolean>;
}

/** A visited object answers for its own fields, so the action's property of the same name cannot pass for one. */
function fieldReader(fieldName: string, { registry }: RuleContext): (visit: Visit) => MaybePromise<unknown> {
  const steps = fieldName.includes('(') ? undefined : parsePath(fieldName);
  if (steps === undefined) {
    const expression = compileExpression(fieldName, registry);
    return (visit) => adopt(evaluate(visit, expression));
  }
  const [first = '', ...rest] = steps;
  // Any step may be a lazy relation.
  const next = (holder: MaybePromise<unknown>, step: string): MaybePromise<unknown> =>
    andThen(holder, (loaded) => adopt(readIndex(loaded, step)));
  return ({ beans, object, invocation }) =>
    rest.reduce(next, beans.length > 0 ? next(object, first) : adopt(invocation.valueStack.get(first)));
}

function addError(visit: Visit, fieldName: string | undefined, message: string): void {
  const { errors, path, messagePrefix } = visit;
  const field = fieldName === undefined ? path : fullName(visit, fieldName);
  if (field === '') errors.addActionError(message);
  else errors.addFieldError(field, messagePrefix + message);
}

export function compileRule(written: WrittenRule, type: ValidatorType, context: RuleContext): Rule {
  const fieldName = type.target === 'object' ? undefined : written.fieldName || undefined;
  if (type.target === 'field' && fieldName === undefined)
    throw new Error(
      `The validator ${written.type} needs a field. Put it in a <field>, or give it the parameter fieldName.`,
    );
  const readField = fieldName === undefined ? undefined : fieldReader(fieldName, context);
  const message = compileRuleMessage(written.message, context.registry);
  const validate = type.compile(written, context);
  return {
    fieldName,
    shortCircuit: written.shortCircuit,
    reportsConversion: type === OBJECT_VALIDATORS.conversion,
    run: (visit) =>
      andThen(readField?.(visit), (value) => {
        let failed = false;
        const checked = validate({
          visit,
          fieldName: fieldName ?? '',
          value,
          message: (...top) => message(visit, top),
          fail(text) {
            failed = true;
            addError(visit, fieldName, text);
          },
        });
        return andThen(checked, () => failed);
      }),
  };
}
