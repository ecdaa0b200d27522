import Negotiator from 'negotiator';
import { limitExceeded } from '../action/limits.js';
import { RequestRefusedError } from '../support/errors.js';
import type { Result } from './endpoint.js';
import type { Invocation } from './invocation.js';

const OFFERED = ['text/html', 'application/json', 'application/problem+json'];

function prefersJson(accept: string | undefined): boolean {
  if (accept === undefined || !/json/i.test(accept)) return false;
  return new Negotiator({ headers: { accept } }).mediaType(OFFERED)?.endsWith('json') ?? false;
}

function errorsOf({ messages }: Invocation): object {
  return { fieldErrors: { ...messages.fieldErrors }, actionErrors: messages.actionErrors };
}

const PROBLEM: Result = {
  description: 'problem',
  execute(invocation) {
    invocation.context.reply.code(422).type('application/problem+json; charset=utf-8');
    return { type: 'about:blank', title: 'Unprocessable Content', status: 422, ...errorsOf(invocation) };
  },
};

/** The answer to input that was turned down: the form again where it can be shown, or else the errors. */
export function resultForInvalidInput(invocation: Invocation, form: Result | undefined): Result | undefined {
  const { context, runtime, messages } = invocation;
  const json = prefersJson(context.incoming.headers.accept);
  if (form !== undefined && !json) return form;
  if (context.multipart?.tooLarge === true)
    throw limitExceeded(runtime.limits, 'uploadSize', 'The request is too large');
  if (json) return PROBLEM;
  if (!messages.hasErrors()) return undefined;
  throw new RequestRefusedError('E_INVALID_INPUT', 'The input is not valid.', { body: errorsOf(invocation) });
}

export function reportOversize(invocation: Invocation): void {
  const { runtime, context, messages } = invocation;
  const args = [runtime.limits.uploadSize, Number(context.incoming.headers['content-length']) || '?'];
  messages.actionErrors.push(
    invocation.builtInText('struts.messages.upload.error.FileUploadSizeException', args),
  );
}
