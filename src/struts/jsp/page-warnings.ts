import type { ExpressionSettings } from '../../definitions/options/action-settings.js';
import { remember } from '../../support/memo.js';
import type { Position, Report } from '../report.js';
import type { JspOptions } from './jsp-options.js';
import { registered } from './runtime/el-helper.js';
import { findStatic } from './runtime/java-classes.js';
import type { Translations } from './sources/translations.js';
import { isBlocking } from './translation/findings.js';
import type { PageProblem } from './translation/tag-library.js';

/** The `com.shop.Tools@name` that a problem of the kind `static` starts with. */
export const staticMemberOf = (message: string): string => /^"?([^\s"]+)/.exec(message)?.[1] ?? '';

function isRegistered(
  { kind, message }: PageProblem,
  options: JspOptions,
  expressions: ExpressionSettings,
): boolean {
  if (kind === 'static') {
    const names = Object.keys({ ...expressions.functions, ...expressions.constants });
    return findStatic(new Map(names.map((name) => [name, true])), staticMemberOf(message)) ?? false;
  }
  const [, option, uri = '', name = ''] = /jsp\.(tags|functions)\['(.*)'\]\.(.*)\.$/.exec(message) ?? [];
  return registered<unknown>(option === 'tags' ? options.tags : options.functions, uri, name) !== undefined;
}

/** One warning for each place that stops a page, and one for each tag, function or static that is still to be written. */
export function reportPages(
  { problems, unchecked }: Translations,
  options: JspOptions,
  expressions: ExpressionSettings,
  report: Report,
): void {
  const uses = new Map<string, Position[]>();
  for (const [file, found] of problems) {
    for (const problem of found) {
      const { line, kind, message } = problem;
      if (isBlocking(problem))
        report.warn({ file, line }, `The page answers ${kind === 'syntax' ? 500 : 501}. ${message}`);
      else if (kind === 'syntax') report.warn({ file, line }, message);
      else if (!isRegistered(problem, options, expressions))
        remember(uses, message, () => []).push({ file, line });
    }
  }
  for (const [message, [first, ...others]] of uses)
    report.warn(
      first!,
      others.length === 0 ? message : `${message} It is used in ${others.length + 1} places.`,
    );
  if (unchecked.length > 0) {
    const message = `This page and ${unchecked.length - 1} more are checked only when they are first used. nestjs-actions convert lists the problems of all.`;
    report.warn({ file: unchecked[0]!, line: 1 }, message);
  }
}
