import type { UploadedFile, UploadedFilesAware } from '../action/capabilities.js';
import { textOf } from '../expression/operators.js';
import { fillTemplate, isLiteral, parseTemplate } from '../expression/template.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { hasMethod } from '../support/classes.js';
import { adopt, andThen, type MaybePromise } from '../support/maybe-promise.js';
import { ParamReader } from '../support/param-reader.js';
import { glob } from '../support/text.js';
import type { InterceptorSite } from './interceptor-site.js';

interface Policy {
  readonly maximumSize: number;
  readonly maximumFiles: number;
  readonly types: readonly RegExp[];
  readonly extensions: readonly string[];
}

const POLICY_PARAMS = ['maximumSize', 'maximumFiles', 'allowedTypes', 'allowedExtensions'];

function readPolicy(params: ParamReader): Policy {
  return {
    maximumSize: params.number('maximumSize') ?? Number.POSITIVE_INFINITY,
    maximumFiles: params.number('maximumFiles') ?? Number.POSITIVE_INFINITY,
    types: params.list('allowedTypes').map((type) => glob(type.toLowerCase())),
    extensions: params
      .list('allowedExtensions')
      .map((extension) => extension.toLowerCase().replace(/^\.?/, '.')),
  };
}

/** As in Struts, a limit may be `${}`, which is read from the action for each request. */
function compilePolicy(
  params: ParamReader,
  { runtime }: InterceptorSite,
): (invocation: Invocation) => Policy {
  const templates = POLICY_PARAMS.flatMap((name) => {
    const value = params.raw(name);
    return value === undefined
      ? []
      : [[name, parseTemplate(textOf(value), { expressions: runtime.registry })] as const];
  });
  if (templates.every(([, parts]) => isLiteral(parts))) {
    const policy = readPolicy(params);
    return () => policy;
  }
  return (invocation) => {
    const filled = templates.map(([name, parts]) => [name, fillTemplate(parts, invocation, textOf)] as const);
    const [empty] = filled.find(([, text]) => text === '') ?? [];
    if (empty !== undefined)
      throw new Error(`${invocation.endpoint.place}: the upload limit ${empty} came out empty.`);
    return readPolicy(new ParamReader(Object.fromEntries(filled)));
  };
}

function objections(file: UploadedFile, policy: Policy, invocation: Invocation): string[] {
  const { fieldName, originalName, contentType, size } = file;
  // Struts has the temporary file's name as {2}, which is nobody's business.
  const names = [fieldName, originalName, originalName];
  const { maximumSize, types, extensions } = policy;
  return [
    size > maximumSize &&
      invocation.builtInText('struts.messages.error.file.too.large', [...names, String(size), maximumSize]),
    types.length > 0 &&
      !types.some((type) => type.test(contentType)) &&
      invocation.builtInText('struts.messages.error.content.type.not.allowed', [...names, contentType]),
    extensions.length > 0 &&
      !extensions.some((extension) => originalName.toLowerCase().endsWith(extension)) &&
      invocation.builtInText('struts.messages.error.file.extension.not.allowed', [...names, contentType]),
  ].filter((message) => message !== false);
}

/** Hands the action the files that pass the limits, and reports the others as field errors. */
export class ActionFileUploadInterceptor extends StepInterceptor {
  private constructor(private readonly policyFor: (invocation: Invocation) => Policy) {
    super();
  }

  static build(params: ParamReader, site: InterceptorSite): ActionFileUploadInterceptor | undefined {
    const policyFor = compilePolicy(params, site);
    return hasMethod(site.type, 'withUploadedFiles') ? new ActionFileUploadInterceptor(policyFor) : undefined;
  }

  before(invocation: Invocation): MaybePromise<void> {
    const files = invocation.context.multipart?.files ?? [];
    if (files.length === 0) return undefined;
    const policy = this.policyFor(invocation);
    const accepted = files.filter((file, index) => {
      const errors = objections(file, policy, invocation);
      if (index === policy.maximumFiles) {
        errors.push(
          invocation.builtInText('struts.messages.error.too.many.files', [
            file.fieldName,
            policy.maximumFiles,
          ]),
        );
      }
      for (const error of errors) invocation.messages.addFieldError(file.fieldName, error);
      return errors.length === 0 && index < policy.maximumFiles;
    });
    return accepted.length === 0
      ? undefined
      : andThen(
          adopt((invocation.action as UploadedFilesAware).withUploadedFiles(accepted)),
          () => undefined,
        );
  }
}
