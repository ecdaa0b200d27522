import { glob, splitList } from '../../support/text.js';
import type { Position, Report } from '../report.js';
import type { Element } from '../xml/elements.js';
import { nestedAnnotations } from './constants.js';
import { ConventionAnnotations, element, type Found } from './convention-annotations.js';
import { resultsOf } from './convention-results.js';
import type { JavaProject } from './java-project.js';
import { annotationOf, isPublic, isStatic, type Annotation, type JavaClass } from './syntax/syntax-tree.js';

const DEFAULTS: Readonly<Record<string, string>> = {
  'result.path': '/WEB-INF/content/',
  'action.suffix': 'Action',
  'action.checkImplementsAction': 'true',
  'action.alwaysMapExecute': 'true',
  'action.name.lowercase': 'true',
  'action.name.separator': '-',
  'default.parent.package': 'convention-default',
  'package.locators': 'action,actions,struts,struts2',
  'exclude.packages': 'org.apache.struts.*,org.apache.struts2.*,org.hibernate.*',
};

export interface ConventionSite {
  readonly java: JavaProject;
  readonly constants: ReadonlyMap<string, string>;
  /** The files of the web root, each with a slash in front. */
  readonly pages: readonly string[];
  readonly report: Report;
  /** Whether the package has a global result of this name. */
  hasGlobalResult(packageName: string, result: string): boolean;
  isMappedInXml(type: JavaClass): boolean;
}

interface Mapping {
  readonly method: string | undefined;
  readonly at: Position;
  readonly action?: Found;
}

/** Maps classes as the Convention plugin does, and gives the `<package>` elements that would say the same. */
export class Convention {
  readonly #packages = new Map<string, Element & { children: Element[] }>();
  readonly #read: ConventionAnnotations;

  constructor(private readonly site: ConventionSite) {
    this.#read = new ConventionAnnotations(site.java, site.report);
    if (this.#flag('action.disableScanning')) return;
    for (const type of site.java.sources.classes.filter((each) => this.#isAction(each))) {
      for (const namespace of this.#namespacesOf(type))
        for (const mapping of this.#mappingsOf(type)) this.#add(type, namespace, mapping);
    }
    // With a wider path, every fragment and layout would get a URL.
    if (!/^\/(?:WEB-INF\/)?$/.test(this.#resultPath)) this.#addPagesWithoutAction();
  }

  get packages(): Element[] {
    return [...this.#packages.values()];
  }

  get #resultPath(): string {
    return this.#setting('result.path').replace(/\/*$/, '/');
  }

  /** For each page below the result path that no action shows, the action that the plugin makes up for it. */
  #addPagesWithoutAction(): void {
    const shown = new Set(
      this.packages
        .flatMap(({ children }) => children)
        .flatMap(({ children }) => children)
        .map(({ text }) => text),
    );
    for (const page of this.site.pages) {
      const [, path] =
        (page.startsWith(this.#resultPath) &&
          /^(.*)\.(?:jspx?|ftl|vm|html?)$/.exec(page.slice(this.#resultPath.length - 1))) ||
        [];
      if (path === undefined || shown.has(page) || /[^\w/-]/.test(path)) continue;
      const [at, slash] = [{ file: page.slice(1), line: 1 }, path.lastIndexOf('/')];
      const action = element('action', { name: path.slice(slash + 1) }, at, [
        element('result', { type: 'dispatcher' }, at, [], page),
      ]);
      this.#packageFor(
        this.#setting('default.parent.package'),
        path.slice(0, slash),
        undefined,
        at,
      ).children.push(action);
    }
  }

  #setting(name: string): string {
    return this.site.constants.get(`struts.convention.${name}`) ?? DEFAULTS[name] ?? '';
  }

  #flag(name: string): boolean {
    return this.#setting(name).toLowerCase() === 'true';
  }

  #list(name: string): string[] {
    return splitList(this.#setting(name));
  }

  #isAction(type: JavaClass): boolean {
    const { package: name } = type.unit;
    const isLocated =
      !this.#flag('package.locators.disable') &&
      name.startsWith(this.#setting('package.locators.basePackage')) &&
      this.#list('package.locators').some((locator) => name.split('.').includes(locator));
    const isScanned =
      (isLocated || this.#list('action.packages').some((each) => `${name}.`.startsWith(`${each}.`))) &&
      // As in the plugin, a star stands for one step, and `a.b.*` for `a.b` too.
      !this.#list('exclude.packages').some(
        (each) =>
          each === `${name}.*` ||
          (glob(each).test(name) &&
            (each.includes('**') || each.split('.').length === name.split('.').length)),
      );
    const isAction =
      this.#list('action.suffix').some((suffix) => type.name.endsWith(suffix) && type.name !== suffix) ||
      (this.#flag('action.checkImplementsAction') &&
        this.site.java.types.is(type, 'Action', 'ActionSupport'));
    return isScanned && isAction && type.kind === 'class' && !type.modifiers.has('abstract');
  }

  /** `OrderListAction` is `order-list`. */
  #nameFor(name: string): string {
    const stem = this.#list('action.suffix').reduce(
      (rest, suffix) => (rest.endsWith(suffix) ? rest.slice(0, -suffix.length) : rest),
      name,
    );
    const words =
      stem.slice(0, 1) +
      stem.slice(1).replace(/\p{Lu}+/gu, (capitals) => this.#setting('action.name.separator') + capitals);
    return this.#flag('action.name.lowercase') ? words.toLowerCase() : words;
  }

  #namespacesOf(type: JavaClass): string[] {
    const annotated = this.#read.inherited(type, 'Namespace').map((each) => this.#read.text(each) ?? '');
    if (annotated.length > 0) return annotated;
    const { package: name } = type.unit;
    const root = this.#list('action.packages').findLast((each) => name.startsWith(each));
    const located = this.#list('package.locators').findLast((locator) => name.includes(`.${locator}.`));
    const start =
      root === undefined ? located && name.lastIndexOf(`.${located}.`) + located.length + 2 : root.length + 1;
    const below = start ? name.slice(start) : '';
    return [below && `/${this.#nameFor(below).replaceAll('.', '/')}`];
  }

  #mappingsOf(type: JavaClass): Mapping[] {
    const { types } = this.site.java;
    const actionsOn = (holder: { annotations: readonly Annotation[] }, scope: JavaClass): Found[] =>
      [annotationOf(holder, 'Action') ?? [], nestedAnnotations(annotationOf(holder, 'Actions'))]
        .flat()
        .map((annotation) => ({ annotation, scope }));
    const placeOf = ({ annotation, scope }: Found): Position => ({ file: scope.file, line: annotation.line });
    const methods = types
      .lineage(type)
      .flatMap((scope) =>
        scope.methods
          .filter((each) => isPublic(each) && !isStatic(each) && each.parameters.length === 0)
          .map((method) => ({ method, scope })),
      );
    // A method that overrides another does not inherit its annotations.
    const onMethods = methods
      .filter(({ method }, index) => methods.findIndex((each) => each.method.name === method.name) === index)
      .flatMap(({ method, scope }) =>
        actionsOn(method, scope).map((action) => ({ method: method.name, action, at: placeOf(action) })),
      );
    const onClass = actionsOn(type, type).map((action) => ({
      method: undefined,
      action,
      at: placeOf(action),
    }));
    const hasExecute =
      methods.some(({ method }) => method.name === 'execute') || types.is(type, 'ActionSupport');
    const mapsExecute =
      hasExecute &&
      (onMethods.length === 0 || this.#flag('action.alwaysMapExecute')) &&
      onMethods.every(({ method, action }) => method !== 'execute' && this.#read.text(action) !== undefined);
    const isMapped =
      onClass.length === 0 && (mapsExecute || (onMethods.length === 0 && this.#flag('action.mapAllMatches')));
    return [...(isMapped ? [{ method: undefined, at: type }] : []), ...onMethods, ...onClass];
  }

  #packageFor(
    parent: string,
    namespace: string,
    stack: string | undefined,
    at: Position,
  ): { children: Element[] } {
    const name = [`convention:${namespace}`, parent, stack ?? []].flat().join('#');
    if (!this.#packages.has(name)) {
      const children = stack === undefined ? [] : [element('default-interceptor-ref', { name: stack }, at)];
      this.#packages.set(name, { ...element('package', { name, namespace, extends: parent }, at), children });
    }
    return this.#packages.get(name)!;
  }

  #add(type: JavaClass, ownNamespace: string, { method, action, at }: Mapping): void {
    const read = this.#read;
    const first = (name: string): string | undefined => read.text(read.inherited(type, name)[0]);
    const written = read.text(action) ?? this.#nameFor(type.name);
    const slash =
      this.site.constants.get('struts.enable.SlashesInActionNames') === 'true'
        ? -1
        : written.lastIndexOf('/');
    const [namespace, name] = [
      slash === -1 ? ownNamespace : written.slice(0, slash),
      written.slice(slash + 1),
    ];
    const parent = first('ParentPackage') ?? this.#setting('default.parent.package');
    const allowed = read.inLineage(type, 'AllowedMethods').flatMap((each) => read.texts(each, 'value'));
    const children = [
      ...read.params(action),
      ...[...read.inherited(type, 'InterceptorRef'), ...read.nested(action, 'interceptorRefs')].map((each) =>
        element('interceptor-ref', { name: read.text(each) }, at, read.params(each)),
      ),
      ...resultsOf(read, this.site.pages, {
        name,
        at,
        folder: `${first('ResultPath') ?? this.#resultPath}/${namespace}/`.replace(/\/+/g, '/'),
        annotations: [...read.inLineage(type, 'Result').toReversed(), ...read.nested(action, 'results')],
        isGlobal: (result) => this.site.hasGlobalResult(parent, result),
      }),
      ...[...read.nested(action, 'exceptionMappings'), ...read.inherited(type, 'ExceptionMapping')].map(
        (each) =>
          element(
            'exception-mapping',
            { exception: read.text(each, 'exception'), result: read.text(each, 'result') },
            at,
          ),
      ),
      ...(allowed.length === 0 ? [] : [element('allowed-methods', {}, at, [], allowed.join())]),
    ];
    // The plugin gives these a second URL by accident, which passes by the stack that the XML chose.
    const hasOwnExecute = this.site.java.types
      .lineage(type)
      .some(({ methods }) => methods.some((each) => each.name === 'execute'));
    const hasResults = children.some(({ tag }) => tag === 'result');
    if (action === undefined && !hasResults && (this.site.isMappedInXml(type) || !hasOwnExecute)) return;
    const attributes = { class: read.text(action, 'className') ?? type.fullName, method };
    const { children: actions } = this.#packageFor(parent, namespace, first('DefaultInterceptorRef'), at);
    for (const each of name === 'index' ? [name, ''] : [name])
      actions.push(element('action', { ...attributes, name: each }, at, children));
  }
}
