import { FOREIGN_EXTENSION } from '../../views/view-folder.js';
import type { Constant } from '../java/constants.js';
import type { Port } from '../java/port/port.js';
import type { Todo } from '../java/todo.js';
import type { Need } from '../xml/needs.js';
import type { Page } from './pages.js';

const BEAN_CLASS = /<(?:jsp:useBean\b[^>]*?\sclass|\w+:bean\b[^>]*?\sname)\s*=\s*["']([\w.$]+)/g;

/** Adds the classes that pages make for themselves. */
export function addPageBeans(pages: readonly Page[], port: Port): void {
  for (const { file, text } of pages)
    for (const [, name] of text.matchAll(BEAN_CLASS))
      if (port.java.sources.find(name!)) port.add(name!, 'model', { file, line: 1 });
}

/** What stops pages, but for the static constants whose values the sources give. */
export function pageTodo(
  pages: readonly Page[],
  port: Port,
): { todo: Todo[]; constants: Map<string, Constant> } {
  const constants = new Map<string, Constant>();
  const listed = new Set<string>();
  const todo = pages.flatMap(({ file, problems }) =>
    problems.flatMap(({ line, kind, message }): Todo[] => {
      const member = kind === 'static' ? /^"?([^\s"]+)/.exec(message)![1]! : undefined;
      const value = member && port.java.constants.valueOfStatic(member);
      if (member && value !== undefined) constants.set(member, value);
      // What is registered once is listed once.
      if (value !== undefined || listed.has(message)) return [];
      if (kind === 'custom-tag' || kind === 'static') listed.add(message);
      return [{ file, line, kind, message, topic: 'page', target: `webapp/${file}` }];
    }),
  );
  return { todo, constants };
}

/** The views that results name, and that are no JSP of the web root. */
export function viewTodo(needs: readonly Need[], webFiles: ReadonlySet<string>): Todo[] {
  return needs.flatMap(({ kind, name, file, line }): Todo[] => {
    const isTemplate = /\.(?:ftl|vm)$/.test(name);
    if (kind !== 'view' || (!isTemplate && (name.includes('{') || webFiles.has(name.replace(/^\/+/, '')))))
      return [];
    const message = isTemplate
      ? `FreeMarker and Velocity do not run here. Write ${name.replace(FOREIGN_EXTENSION, '.eta')} for ${name}.`
      : `The view ${name} is not in the web root, so this result is a 404. It may come from another module or a jar.`;
    return [{ file, line, kind: 'unsupported', message, topic: 'page' }];
  });
}
