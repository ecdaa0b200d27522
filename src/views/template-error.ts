import { HttpException } from '@nestjs/common';
import { TemplateError } from '../support/errors.js';
import { EndOfPage } from './end-of-page.js';

/** The error with its place, unless it has one already or is meant as the answer. */
export function located(error: unknown, path: string, line?: number): unknown {
  const leaveAlone =
    error instanceof TemplateError || error instanceof HttpException || error instanceof EndOfPage;
  return leaveAlone ? error : new TemplateError(path, line, error);
}

/** The line of the innermost call in that script, by the error's stack trace. */
export function lineInStack(error: unknown, script: string): number | undefined {
  const stack = (error as { stack?: unknown } | null | undefined)?.stack;
  if (typeof stack !== 'string') return undefined;
  const at = stack.indexOf(`${script}:`, stack.indexOf('\n    at '));
  return (at !== -1 && Number.parseInt(stack.slice(at + script.length + 1), 10)) || undefined;
}
