import { basename } from 'node:path';
import { classFiles } from '../java/port/class-files.js';
import type { Role } from '../java/port/hooks.js';
import { TOPICS, type Todo } from '../java/todo.js';
import { isJspFile } from '../jsp/sources/web-paths.js';
import { APPLICATION_FILES, applicationFiles } from './application-files.js';
import { CHECKLIST, checklist } from './checklist.js';
import { StrutsConfiguration } from './configuration.js';
import type { SourceProject } from './find-project.js';
import { readPages } from './pages.js';
import { planProject, type ProjectPlan } from './plan.js';
import { projectFiles } from './project-files.js';
import { readJava, type Progress } from './read-java.js';
import { placeholder, todoFor, tryLoading } from './trial.js';
import { writeProject } from './write-project.js';

export interface Migration {
  readonly routes: readonly string[];
  readonly todo: readonly Todo[];
  /** How many there are of what works, and what that is. */
  readonly done: readonly (readonly [count: number, what: string])[];
  /** The files of an earlier run that differ, and were left alone. */
  readonly kept: readonly string[];
}

export interface MigrationOptions {
  readonly out: string;
  readonly encoding: string | undefined;
  readonly progress: Progress;
}

function inOrder(todo: readonly Todo[]): Todo[] {
  const topics = Object.keys(TOPICS);
  return todo.toSorted(
    (a, b) =>
      topics.indexOf(a.topic) - topics.indexOf(b.topic) ||
      Number(a.file > b.file) - Number(a.file < b.file) ||
      a.line - b.line,
  );
}

function problemsOfLoading({ webRoot, classPath }: SourceProject, { application }: ProjectPlan): Todo[] {
  const { wiring, placeholders, packages, filters, realmAt, constants } = application;
  return tryLoading({
    ...placeholders.options(wiring),
    webRoot,
    classPath,
    packages,
    missingViews: 501,
    filters: filters.map(({ ported, ...rest }) => ({ ...rest, class: placeholders.of(ported) })),
    realm: realmAt && placeholder('Realm'),
    expressions: { constants: Object.fromEntries(constants) },
  });
}

const NO_WEB_XML: Todo = {
  file: 'WEB-INF/web.xml',
  line: 1,
  topic: 'unread',
  kind: 'unsupported',
  message:
    'It is not in the web root, so ITS FILTERS AND SECURITY CONSTRAINTS ARE UNKNOWN. If the build puts one there, migrate what it builds.',
};

function whatWorks({ port, actions, ofPages }: ProjectPlan, jspCount: number): Migration['done'] {
  const count = (role: Role): number =>
    port.classes.filter((each) => each.role === role && !each.java.isAbsent).length;
  return [
    [actions.all.length, `actions are mapped, ${actions.routes.length} of them at a fixed URL`],
    [ofPages.whole.length, `of ${jspCount} JSPs and tag files run as they are`],
    [count('action'), 'action classes and their superclasses'],
    [count('model'), 'models and enums'],
    [port.classes.reduce((sum, each) => sum + each.bindings.size, 0), 'properties are @Bindable'],
  ];
}

/** Reads a Struts project, and writes a Nest project. */
export function migrate(project: SourceProject, { out, encoding, progress }: MigrationOptions): Migration {
  const java = readJava(project, encoding, progress);
  const configuration = new StrutsConfiguration(project, java);
  const pages = readPages(
    project.webRoot,
    configuration.webFiles,
    configuration.settings.extensions!,
    progress,
  );
  const plan = planProject(java, configuration, pages);
  const { port, bindings } = plan;

  const { files: ofClasses, layout } = classFiles(port, plan.rules, APPLICATION_FILES);
  const code = [...applicationFiles(plan.application, layout), ...ofClasses];
  const todo = inOrder([
    ...(configuration.sources.webXml.root === undefined ? [NO_WEB_XML] : []),
    ...java.sources.problems,
    ...code.flatMap((file) => file.todo ?? []),
    ...plan.ofPages.todo,
    ...plan.ofAnnotations.map(todoFor),
    ...problemsOfLoading(project, plan),
    ...port.classes.flatMap((ported) =>
      bindings.unbound(ported).map((each) => ({ ...each, target: layout.fileOf(ported) })),
    ),
  ]);

  const files = [...projectFiles(basename(out)), ...code, { file: CHECKLIST, text: checklist(todo) }];
  const kept = writeProject(out, files, project.webRoot, configuration.sources.classPath, progress);
  const done = whatWorks(plan, pages.filter(({ file }) => isJspFile(file)).length);
  return { routes: plan.actions.routes, todo, done, kept };
}
