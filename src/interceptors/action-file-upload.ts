import type { UploadedFile, UploadedFilesAware } from '../action/capabilities.js';
import { textOf } from '../expression/operators.js';
import { fillTemplate, isLiteral, parseTemplate } from '../expression/template.js';
import type { Invocation } from '../invocation/invocation.js';
import { StepInterceptor } from '../invocation/step-interceptor.js';
import { withoutIndexes } from '../request/path.js';
import { hasMethod } from '../support/classes.js';
import { adopt, andThen, type MaybePromise } from '../support/maybe-promise.js';
import { ParamReader } from '../support/param-reader.js';
import { glob } from '../support/text.js';
import { logThrottled } from '../support/throttled-log.js';
import type { BuiltIn, InterceptorSite } from './interceptor-site.js';
import { fillSlot, mayHaveSlots, refuseParameters, slotsOf, type UploadSlot } from './upload-properties.js';

interface Policy {
  readonly maximumSize: number;
  readonly maximumFiles: number;
  readonly types: readonly RegExp[];
  readonly extensions: readonly string[];
}

const LONGEST_TYPE = 255;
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
      (contentType.length > LONGEST_TYPE || !types.some((type) => type.test(contentType))) &&
      invocation.builtInText('struts.messages.error.content.type.not.allowed', [...names, contentType]),
    extensions.length > 0 &&
      !extensions.some((extension) => originalName.toLowerCase().endsWith(extension)) &&
      invocation.builtInText('struts.messages.error.file.extension.not.allowed', [...names, contentType]),
  ].filter((message) => message !== false);
}

/** The files that pass the limits. Each of the others gives a field error. */
function screen(files: readonly UploadedFile[], policy: Policy, invocation: Invocation): UploadedFile[] {
  return files.filter((file, index) => {
    const errors = objections(file, policy, invocation);
    if (index === policy.maximumFiles) errors.push(tooMany(file, policy.maximumFiles, invocation));
    for (const error of errors) invocation.messages.addFieldError(file.fieldName, error);
    return errors.length === 0 && index < policy.maximumFiles;
  });
}

function tooMany({ fieldName }: UploadedFile, limit: number, invocation: Invocation): string {
  return invocation.builtInText('struts.messages.error.too.many.files', [fieldName, limit]);
}

/** Gives the files that found no properties. */
function fillSlots(
  slots: readonly UploadSlot[],
  files: readonly UploadedFile[],
  invocation: Invocation,
): UploadedFile[] {
  const left = new Set(files);
  for (const slot of slots) {
    const own = [...left].filter(({ fieldName }) => slot.fieldNames.includes(withoutIndexes(fieldName)));
    for (const file of own) left.delete(file);
    if (own.length > 1 && !slot.isList)
      invocation.messages.addFieldError(own[0]!.fieldName, tooMany(own[0]!, 1, invocation));
    else if (own.length > 0) fillSlot(slot, own);
  }
  return [...left];
}

/** Hands the action the files that pass the limits, and reports the others as field errors. */
export class ActionFileUploadInterceptor extends StepInterceptor {
  /** `fileUpload`, which fills `photo`, `photoFileName` and `photoContentType` too. */
  static readonly withProperties: BuiltIn = {
    build: (params, site) => ActionFileUploadInterceptor.build(params, site, true),
  };

  private constructor(
    private readonly policyFor: (invocation: Invocation) => Policy,
    private readonly fillsProperties: boolean,
    private readonly isAware: boolean,
  ) {
    super();
  }

  static build(
    params: ParamReader,
    site: InterceptorSite,
    properties = false,
  ): ActionFileUploadInterceptor | undefined {
    const policyFor = compilePolicy(params, site);
    const fillsProperties = params.boolean('properties', properties) && mayHaveSlots(site.type);
    const isAware = hasMethod(site.type, 'withUploadedFiles');
    return fillsProperties || isAware
      ? new ActionFileUploadInterceptor(policyFor, fillsProperties, isAware)
      : undefined;
  }

  before(invocation: Invocation): MaybePromise<void> {
    const { context, endpoint, runtime } = invocation;
    const files = context.multipart?.files ?? [];
    const slots =
      this.fillsProperties && files.length + context.parameters.size > 0 ? slotsOf(invocation) : [];
    for (const slot of slots) refuseParameters(slot, invocation);
    if (files.length === 0) return undefined;
    const accepted = screen(files, this.policyFor(invocation), invocation);
    const [stray] = fillSlots(slots, accepted, invocation);
    if (this.isAware && accepted.length > 0)
      return andThen(
        adopt((invocation.action as UploadedFilesAware).withUploadedFiles(accepted)),
        () => undefined,
      );
    if (stray === undefined) return undefined;
    const advice = 'Give the action both properties, as in photo and photoFileName, or withUploadedFiles().';
    logThrottled(
      runtime.logger,
      'warn',
      `${endpoint.place}: a file was sent that no property takes. ${advice}`,
    );
    return undefined;
  }
}
