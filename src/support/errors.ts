import { STATUS_CODES } from 'node:http';
import { HttpException } from '@nestjs/common';

/** One thing wrong with the configuration: where it is, and what to do about it. */
export interface Problem {
  /** A package and action, an option, or `file:line`. */
  readonly place: string;
  readonly message: string;
}

/** Stops start-up, listing every problem that was found. */
export class ConfigurationError extends Error {
  override readonly name = 'ConfigurationError';
  readonly code = 'E_CONFIGURATION';

  constructor(readonly problems: readonly Problem[]) {
    const lines = problems.map(({ place, message }) => `${place}: ${message}`);
    super(lines.length === 1 ? lines[0] : [`${lines.length} configuration problems:`, ...lines].join('\n- '));
  }
}

/** An expression that does not parse, or that asks for something it may not have. */
export class ExpressionError extends Error {
  override readonly name = 'ExpressionError';
  readonly code = 'E_EXPRESSION';
}

/** A mistake in a template, with the place to look at. */
export class TemplateError extends Error {
  override readonly name = 'TemplateError';
  readonly code = 'E_TEMPLATE';

  constructor(
    readonly file: string,
    readonly line: number | undefined,
    cause: unknown,
  ) {
    super(`${file}${line === undefined ? '' : `:${line}`}: ${messageOf(cause)}`, { cause });
  }
}

const REFUSALS = {
  E_BAD_BODY: 400,
  E_INVALID_INPUT: 400,
  E_LIMIT: 400,
  E_REDIRECT_REFUSED: 400,
  E_CROSS_SITE: 403,
  E_ROLE: 403,
  E_NO_ACTION: 404,
  E_NO_VIEW: 404,
  E_VERB: 405,
  E_INVALID_TOKEN: 409,
  E_TOO_LARGE: 413,
  E_CHARSET: 415,
  E_NOT_PORTED: 501,
  E_BUSY: 503,
  E_STORE_UNAVAILABLE: 503,
  E_REPLAY_TIMEOUT: 504,
} as const;

/** A request that the library turns down with a status of its own. A mapping for `Error` leaves it alone. */
export class RequestRefusedError extends HttpException {
  constructor(
    readonly code: keyof typeof REFUSALS,
    message: string,
    details: { readonly body?: object; readonly cause?: unknown } = {},
  ) {
    const statusCode = REFUSALS[code];
    const body = { statusCode, error: STATUS_CODES[statusCode], code, message, ...details.body };
    super(body, statusCode, { cause: details.cause });
  }
}

/** An action returned a name that has no result. As in Struts, the client sees a 404. */
export class MissingResultError extends HttpException {
  readonly code = 'E_NO_RESULT';

  /** @param detail For the log and the development page: it names classes, so clients never see it. */
  constructor(readonly detail: string) {
    super({ statusCode: 404, error: STATUS_CODES[404], code: 'E_NO_RESULT', message: 'No result' }, 404);
  }
}

export function storeUnavailable(cause: unknown): RequestRefusedError {
  return new RequestRefusedError('E_STORE_UNAVAILABLE', 'The session store is unavailable. Try again.', {
    cause,
  });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
