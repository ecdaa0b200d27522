import type { JavaProject } from '../java/java-project.js';
import { Bindings } from '../java/port/bindings.js';
import { annotationsOf } from '../java/port/members.js';
import { Port } from '../java/port/port.js';
import { ruleAnnotations, ruleOf } from '../java/port/rule-annotations.js';
import type { StrutsProblem } from '../report.js';
import { childrenOf } from '../xml/elements.js';
import type { Application } from './application-files.js';
import type { StrutsConfiguration } from './configuration.js';
import { Evidence } from './evidence.js';
import { portFilters, unreadFilters } from './filters.js';
import { MappedActions } from './mapped-actions.js';
import { addPageBeans, pageFindings, type PageFindings } from './page-findings.js';
import type { Page } from './pages.js';
import { RuleFiles } from './rule-files.js';
import { Placeholders } from './trial.js';
import { Wiring } from './wiring.js';

/** What the new project is to have. */
export interface ProjectPlan {
  readonly port: Port;
  readonly rules: RuleFiles;
  readonly bindings: Bindings;
  readonly actions: MappedActions;
  readonly application: Application;
  readonly ofPages: PageFindings;
  /** What is passed over of the Convention plugin's annotations. */
  readonly ofAnnotations: readonly StrutsProblem[];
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

export function planProject(
  java: JavaProject,
  configuration: StrutsConfiguration,
  pages: readonly Page[],
): ProjectPlan {
  const {
    sources: { webXml },
    settings,
    conventionPackages,
  } = configuration;
  const port = new Port(java);
  const wiring = new Wiring(port);

  // With no classes at hand, the configuration tells which it needs.
  const { needs } = configuration.translate({});
  const rules = new RuleFiles(configuration, needs);
  wiring.supply(needs);
  const filters = [
    ...unreadFilters(configuration.project.webXmlBeside, port),
    ...portFilters(webXml.root, port),
  ];
  for (const { exceptionType: name, ...at } of webXml.errorPages)
    if (name && java.sources.find(name)) wiring.add(name, 'exception', at);
  addPageBeans(pages, port);
  port.reach();
  askForValidators(port, rules);
  wiring.supply(needs);

  const placeholders = new Placeholders();
  const standIns = placeholders.options(wiring);
  const { options, report } = configuration.translate(standIns);
  const actions = new MappedActions(options.packages!, settings.extensions!, wiring, placeholders);
  actions.markClasses(settings.dynamicMethodInvocation === true);

  const bindings = new Bindings(port, rules);
  const evidence = new Evidence(port, bindings, actions);
  for (const ported of port.classes.filter(({ role }) => role === 'action')) bindings.bindAnnotated(ported);
  evidence.fromRules(rules);
  evidence.fromDefinitions();
  evidence.fromPages(pages);
  // A conversion file may have led to more classes.
  port.reach();
  wiring.addTheRest();

  const ofPages = pageFindings(pages, port);
  const ofConvention = new Set(conventionPackages.map(({ attributes }) => attributes.name));
  const constraints = webXml.root ? childrenOf(webXml.root, 'security-constraint') : [];
  const application = {
    wiring,
    placeholders,
    filters,
    services: port.classes.filter(({ role }) => role === 'service'),
    realmAt: constraints.find((each) => childrenOf(each, 'auth-constraint', 'role-name').length > 0),
    packages: [...standIns.packages, ...options.packages!.filter(({ name }) => ofConvention.has(name))],
    allowedMethods: configuration.dtdVersion < 2.5 ? [...evidence.allowedMethods].sort() : [],
    constants: ofPages.constants,
    webFiles: new Set(configuration.webFiles),
  };
  const ofAnnotations = [
    ...configuration.report.problems,
    ...report.problems.filter(({ file }) => !file.endsWith('.xml')),
  ];
  return { port, rules, bindings, actions, application, ofPages, ofAnnotations };
}
