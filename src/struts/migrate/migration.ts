import { basename } from 'node:path';
import { Bindings } from '../java/port/bindings.js';
import { classFiles, type WrittenFile } from '../java/port/class-files.js';
import { annotationsOf } from '../java/port/members.js';
import { Port } from '../java/port/port.js';
import { ruleAnnotations, ruleOf } from '../java/port/rule-annotations.js';
import { TOPICS, type Todo } from '../java/todo.js';
import { childrenOf } from '../xml/elements.js';
import { APPLICATION_FILES, applicationFiles } from './application-files.js';
import { CHECKLIST, checklist } from './checklist.js';
import { Configuration } from './configuration.js';
import { Evidence } from './evidence.js';
import { portFilters } from './filters.js';
import type { SourceProject } from './find-project.js';
import { MappedActions } from './mapped-actions.js';
import { addPageBeans, pageTodo, viewTodo } from './page-todo.js';
import { readPages } from './pages.js';
import { projectFiles } from './project-files.js';
import { readJava, type Progress } from './read-java.js';
import { RuleFiles } from './rule-files.js';
import { Placeholders, todoFor, tryLoading } from './trial.js';
import { Wiring } from './wiring.js';
import { writeProject } from './write-project.js';
import { isJspFile } from '../jsp/sources/web-paths.js';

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

/** `@CustomValidator` may name a validator that no file uses. Asking for it puts its class among the needs. */
function askForValidators(port: Port, rules: RuleFiles): void {
  for (const { java, properties, methods } of port.classes) {
    const annotations = [
      ...java.annotations,
      ...properties.flatMap(annotationsOf),
      ...methods.flatMap((each) => each.annotations),
    ];
    for (const rule of ruleAnnotations(annotations).flatMap(
      (each) => ruleOf(each, java, port.java.constants) ?? [],
    ))
      rules.canRun(rule);
  }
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

/** Reads a Struts project, and writes a Nest project. */
export function migrate(project: SourceProject, { out, encoding, progress }: MigrationOptions): Migration {
  const java = readJava(project, encoding, progress);
  const configuration = new Configuration(project, java);
  const { sources, settings, conventionPackages } = configuration;
  const [extensions, webFiles] = [settings.extensions!, new Set(configuration.webFiles)];
  const pages = readPages(project.webRoot, configuration.webFiles, extensions, progress);

  // With no classes at hand, the configuration tells which it needs.
  const { needs } = configuration.translate({});
  const rules = new RuleFiles(configuration, needs);
  const port = new Port(java);
  const wiring = new Wiring(port);
  wiring.supply(needs);
  const filters = portFilters(sources.webXml.root, port);
  for (const { exceptionType: name, ...at } of sources.webXml.errorPages)
    if (name && java.sources.find(name)) wiring.add(name, 'exception', at);
  addPageBeans(pages, port);
  port.reach();
  askForValidators(port, rules);
  wiring.supply(needs);

  const placeholders = new Placeholders();
  const standIns = placeholders.options(wiring);
  const definitions = configuration.translate(standIns).options.packages!;
  const actions = new MappedActions(definitions, extensions, wiring, placeholders);
  actions.markClasses(settings.dynamicMethodInvocation === true);
  const bindings = new Bindings(port, rules);
  const evidence = new Evidence(port, bindings, actions);
  for (const ported of port.classes.filter(({ role }) => role === 'action')) bindings.bindAnnotated(ported);
  evidence.fromRules(rules);
  evidence.fromDefinitions();
  evidence.fromPages(pages);
  port.reach();
  wiring.addTheRest();

  const ofPages = pageTodo(pages, port);
  const isOfConvention = new Set(conventionPackages.map(({ attributes }) => attributes.name));
  const packages = [...standIns.packages, ...definitions.filter(({ name }) => isOfConvention.has(name))];
  const [realmAt] = sources.webXml.root
    ? childrenOf(sources.webXml.root, 'security-constraint').filter(
        (each) => childrenOf(each, 'auth-constraint', 'role-name').length > 0,
      )
    : [];
  const services = port.classes.filter(({ role }) => role === 'service');
  const allowedMethods = configuration.dtdVersion < 2.5 ? [...evidence.allowedMethods].sort() : [];
  const classes = classFiles(port, rules, APPLICATION_FILES);
  const code: WrittenFile[] = [
    ...applicationFiles(
      {
        wiring,
        placeholders,
        services,
        filters,
        realmAt,
        packages,
        allowedMethods,
        constants: ofPages.constants,
        webFiles,
      },
      classes.layout,
    ),
    ...classes.files,
  ];
  const ofLoading = tryLoading({
    ...project,
    ...placeholders.options(wiring),
    packages,
    filters: filters.map(({ ported, ...rest }) => ({ ...rest, class: placeholders.of(ported) })),
    realm: realmAt && (Object as never),
    expressions: { constants: Object.fromEntries(ofPages.constants) },
  });
  const todo = inOrder([
    ...java.sources.problems,
    ...code.flatMap((file) => file.todo ?? []),
    ...ofPages.todo,
    ...viewTodo(needs.missing, webFiles),
    ...configuration.report.problems.map(todoFor),
    ...ofLoading,
    ...port.classes.flatMap((ported) =>
      bindings.unbound(ported).map((each) => ({ ...each, target: classes.layout.fileOf(ported) })),
    ),
  ]);

  const files = [...projectFiles(basename(out)), ...code, { file: CHECKLIST, text: checklist(todo) }];
  const kept = writeProject(out, files, project.webRoot, sources.classPath, progress);
  const count = (role: string): number =>
    port.classes.filter((each) => each.role === role && !each.java.isAbsent).length;
  const jsps = pages.filter(({ file }) => isJspFile(file));
  const isWhole = ({ problems }: (typeof jsps)[number]): boolean =>
    problems.every(
      ({ kind, message }) =>
        kind === 'static' && [...ofPages.constants.keys()].some((name) => message.includes(name)),
    );
  const done = [
    [actions.all.length, `actions are mapped, at ${actions.routes.length} fixed URLs`],
    [jsps.filter(isWhole).length, `of ${jsps.length} JSPs and tag files run as they are`],
    [count('action'), 'action classes'],
    [count('model'), 'models and enums'],
    [port.classes.reduce((sum, each) => sum + each.bindings.size, 0), 'properties are @Bindable'],
  ] as const;
  return { routes: actions.routes, todo, done, kept };
}
