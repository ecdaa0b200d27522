import type { Constant } from '../java/constants.js';
import type { Port } from '../java/port/port.js';
import type { Todo } from '../java/todo.js';
import { staticMemberOf } from '../jsp/page-warnings.js';
import { isJspFile } from '../jsp/sources/web-paths.js';
import type { PageProblem } from '../jsp/translation/tag-library.js';
import type { Page } from './pages.js';

const BEAN_CLASS = /<(?:jsp:useBean\b[^>]*?\sclass|\w+:bean\b[^>]*?\sname)\s*=\s*["']([\w.$]+)/g;

/** Adds the classes that pages make for themselves. */
export function addPageBeans(pages: readonly Page[], port: Port): void {
  for (const { file, text } of pages)
    for (const [, name] of text.matchAll(BEAN_CLASS))
      if (port.java.sources.find(name!)) port.add(name!, 'model', { file, line: 1 });
}

export interface PageFindings {
  readonly todo: readonly Todo[];
  /** The static constants that pages name, and whose values the sources give. */
  readonly constants: ReadonlyMap<string, Constant>;
  /** The JSPs that have nothing left to do. */
  readonly whole: readonly Page[];
}

export function pageFindings(pages: readonly Page[], port: Port): PageFindings {
  const constants = new Map<string, Constant>();
  const isSolved = ({ kind, message }: PageProblem): boolean => {
    const value = kind === 'static' ? port.java.constants.valueOfStatic(staticMemberOf(message)) : undefined;
    if (value !== undefined) constants.set(staticMemberOf(message), value);
    return value !== undefined;
  };
  const listed = new Set<string>();
  const todo = pages.flatMap(({ file, problems }) =>
    problems.flatMap((problem): Todo[] => {
      const { line, kind, message } = problem;
      if (isSolved(problem) || listed.has(message)) return [];
      // What is registered once is listed once.
      if (kind === 'custom-tag' || kind === 'static') listed.add(message);
      return [{ file, line, kind, message, topic: 'page', target: `webapp/${file}` }];
    }),
  );
  return {
    todo,
    constants,
    whole: pages.filter(({ file, problems }) => isJspFile(file) && problems.every(isSolved)),
  };
}
