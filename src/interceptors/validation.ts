import type { ValidationCheck } from '../action/action-validator.js';
import { SKIP_VALIDATION, methodMetadata } from '../action/decorators.js';
import type { Root } from '../binding/roots.js';
import { SchemaCheck, holdsSchema } from '../binding/schema-check.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { firstStep } from '../request/path.js';
import { isObject, type Bag } from '../support/classes.js';
import { closeGaps } from '../support/gaps.js';
import { andThen, inTurn, type MaybePromise } from '../support/maybe-promise.js';
import type { ParamReader } from '../support/param-reader.js';
import type { Violation } from '../validation/walk.js';
import type { InterceptorSite } from './interceptor-site.js';
import { callInTurn, lifecycleMethods } from './lifecycle.js';
import { reportSchemaViolations, reportViolations } from './violation-report.js';

/** A model that is a property's value has two names for each field. Errors go under those that the form used. */
function modelPrefix({ context }: Invocation, { property, plan }: Root): string {
  if (property === undefined || plan.fields.has(property.name)) return '';
  return context.parameters.keys().some((name) => firstStep(name) === property.name) ? property.name : '';
}

/** Under strict, puts each of the model's errors under that name, and once, though `@ValidateNested()` finds it again. */
function underFormsNames(violations: Violation[], invocation: Invocation, model: Root): Violation[] {
  const { runtime, context } = invocation;
  if (violations.length === 0 || model.property === undefined || runtime.strict === undefined)
    return violations;
  const { fields } = model.plan;
  if (fields.has(model.property.name)) return violations;
  const prefix = `${model.property.name}.`;
  const isPrefixed = modelPrefix(invocation, model) !== '';
  const renamed = (path: string): string => {
    const short = path.startsWith(prefix) ? path.slice(prefix.length) : path;
    if (!fields.has(firstStep(short))) return path;
    return isPrefixed && !context.parameters.has(short) ? prefix + short : short;
  };
  const moved = violations.map((each): Violation => ({
    ...each,
    path: renamed(each.path),
    ...(each.items && { items: each.items.map(([path, item]) => [renamed(path), item] as const) }),
  }));
  return [...new Map(moved.map((each) => [`${each.type} ${each.path}`, each])).values()];
}

function checkSchemas(invocation: Invocation, roots: readonly Root[]): MaybePromise<SchemaCheck | undefined> {
  if (!roots.some(({ plan }) => holdsSchema(plan))) return undefined;
  const check = new SchemaCheck(roots, modelPrefix(invocation, roots[0]!));
  return andThen(check.run(), () => {
    reportSchemaViolations(check.violations, invocation);
    return check;
  });
}

function acceptOutputs(invocation: Invocation, check: SchemaCheck, { property, object }: Root): void {
  check.accept();
  const model = property && (invocation.action as Bag)[property.name];
  if (isObject(model) && model !== object) invocation.setModel(model);
}

/** Checks the rules and schemas of the model and the action, then calls `validateX` and `validate`. */
export class ValidationInterceptor extends StepInterceptor {
  private constructor(
    private readonly checksRules: boolean,
    /** From the option `validators`. */
    readonly checks: readonly ValidationCheck[],
    readonly methods: readonly string[],
  ) {
    super();
  }

  static build(params: ParamReader, site: InterceptorSite): ValidationInterceptor | undefined {
    const { type, method, runtime } = site;
    const methods = lifecycleMethods(site, 'validate', params.boolean('alwaysInvokeValidate', true));
    const [declarative, programmatic] = [
      params.boolean('declarative', true),
      params.boolean('programmatic', true),
    ];
    // It keeps Struts from applying one method's annotations to the others. Here no rule stands on a method.
    params.boolean('validateAnnotatedMethodOnly', false);
    if (methodMetadata(SKIP_VALIDATION, type, method) === true) return undefined;
    const checks = declarative
      ? runtime.validators.flatMap((each) => each.forAction({ type, method }) ?? [])
      : [];
    return new ValidationInterceptor(declarative, checks, programmatic ? methods : []);
  }

  before(invocation: Invocation): MaybePromise<void> {
    return andThen(this.checksRules ? this.#checkRules(invocation) : undefined, () =>
      callInTurn(this.methods, invocation),
    );
  }

  #checkRules(invocation: Invocation): MaybePromise<void> {
    const { roots, messages, endpoint, binder } = invocation;
    const gapped = new Set<unknown[]>();
    const [objects, plans] = [roots.map(({ object }) => object), roots.map(({ plan }) => plan)];
    return andThen(endpoint.validator.validate(objects, plans, gapped), (violations) => {
      reportViolations(underFormsNames(violations, invocation, roots[0]!), invocation);
      return andThen(checkSchemas(invocation, roots), (schemas) =>
        andThen(
          inTurn(this.checks, (check) => check(invocation, messages)),
          () => {
            // Errors and typed text are kept by index, so a refused form's rows stay where they are.
            if (messages.hasErrors() || binder.failures !== undefined) return;
            if (schemas !== undefined) acceptOutputs(invocation, schemas, roots[0]!);
            for (const list of gapped) closeGaps(list);
          },
        ),
      );
    });
  }
}
