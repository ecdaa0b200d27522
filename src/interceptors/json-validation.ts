import { NONE } from '../action/result-names.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { VALIDATE_JSON, VALIDATE_ONLY } from '../results/json-action-redirect.js';
import { isStatus, type ParamReader } from '../support/param-reader.js';

function errorsOf({ messages, model }: Invocation): object {
  // A form names a model's fields without the prefix that a visitor gives them.
  const fields = Object.entries(messages.fieldErrors).map(([name, errors]) => [
    model === undefined ? name : name.replace(/^model\./, ''),
    errors,
  ]);
  return {
    ...(messages.actionErrors.length > 0 && { errors: messages.actionErrors }),
    ...(fields.length > 0 && { fieldErrors: Object.fromEntries(fields) }),
  };
}

/** Answers with the errors as JSON when the request asks for that, as the script of Struts' JSON plugin does. */
export class JsonValidationInterceptor extends StepInterceptor {
  private constructor(
    private readonly status: number,
    private readonly jsonParameter: string,
    private readonly onlyParameter: string,
  ) {
    super();
  }

  static build(params: ParamReader): JsonValidationInterceptor {
    const status = params.number('validationFailedStatus') ?? 400;
    if (status >= 0 && !isStatus(status))
      throw new Error(
        `The parameter "validationFailedStatus" is ${status}. Make it an HTTP status, or -1 for 200.`,
      );
    return new JsonValidationInterceptor(
      status < 0 ? 200 : status,
      params.string('validateJsonParam') ?? VALIDATE_JSON,
      params.string('validateOnlyParam') ?? VALIDATE_ONLY,
    );
  }

  before(invocation: Invocation): string | void {
    const { context, messages } = invocation;
    const asks = (name: string): boolean => context.parameters.get(name)?.toLowerCase() === 'true';
    if (!asks(this.jsonParameter) || !(messages.hasErrors() || asks(this.onlyParameter))) return undefined;
    context.http.reply.code(messages.hasErrors() ? this.status : 200).send(errorsOf(invocation));
    return NONE;
  }
}
