import { HttpException } from '@nestjs/common';
import { TemplateError } from '../support/errors.js';
import { EndOfPage } from './end-of-page.js';

/** The error with its place, unless it has one already or is meant as the answer. */
export function located(error: unknown, path: string, line?: number): unknown {
  const leaveAlone =
    error instanceof TemplateError || error instanceof HttpException || error instanceof EndOfPage;
  return leaveAlone ? error : new TemplateError(path, line, error);
}

/** The innermost call in one of the scripts, by the error's stack trace. */
export function innermostCall(
  error: unknown,
  scripts: readonly string[],
): { index: number; line: number } | undefined {
  const stack = (error as { stack?: unknown } | null | undefined)?.stack;
  if (typeof stack !== 'string') return undefined;
  for (const frame of stack.split('\n').filter((line) => line.startsWith('    at '))) {
    const index = scripts.findIndex((script) => frame.includes(`${script}:`));
    const line = index === -1 ? 0 : Number.parseInt(frame.split(`${scripts[index]}:`).at(-1)!, 10);
    if (line > 0) return { index, line };
  }
  return undefined;
}
