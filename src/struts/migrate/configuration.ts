import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { ActionSettings } from '../../definitions/options/action-settings.js';
import { isFile, listFiles } from '../../support/files.js';
import { AppConstants } from '../app/app-constants.js';
import { readSources, type Sources } from '../app/sources.js';
import { element } from '../java/convention-annotations.js';
import { Convention } from '../java/convention.js';
import type { JavaProject } from '../java/java-project.js';
import { unportedTemplate } from '../not-ported.js';
import { Report } from '../report.js';
import { forwardToFile, hasContent } from '../web/static-files.js';
import { settingsFrom } from '../xml/constants.js';
import { dtdVersionOf } from '../xml/documents.js';
import { childrenOf, type Element } from '../xml/elements.js';
import { Needs } from '../xml/needs.js';
import { parentNames } from '../xml/scope.js';
import { translate, type PortOptions, type Translated } from '../xml/translate.js';
import type { SourceProject } from './find-project.js';

const BUILD_FILES = ['pom.xml', 'build.gradle', 'build.gradle.kts', 'ivy.xml', '.classpath'];

const addressOf = (owner: Element, action: Element): string =>
  `${owner.attributes.namespace?.trim() ?? ''}/${action.attributes.name?.trim()}`.replace(/\/+/g, '/');

/** The application's XML, with the packages that its annotations and names stand for. */
export class StrutsConfiguration {
  readonly sources: Sources;
  readonly settings: ActionSettings;
  readonly dtdVersion: number;
  /** Of the web root. */
  readonly webFiles: readonly string[];
  /** The Convention plugin's, as if they were written in XML. */
  readonly conventionPackages: readonly Element[];
  /** What could not be read of the annotations. */
  readonly report = new Report();
  readonly #xmlPackages: readonly Element[];

  constructor(
    readonly project: SourceProject,
    private readonly java: JavaProject,
  ) {
    this.sources = readSources({ ...project, packages: [] }, new Report());
    const { documents, constants, classPath } = this.sources;
    this.dtdVersion = dtdVersionOf(documents.at(-1));
    this.settings = settingsFrom(
      constants,
      classPath,
      new Report(),
      new AppConstants(this.dtdVersion, {}).readerFor,
    );
    this.webFiles = listFiles(project.webRoot);
    this.#xmlPackages = documents.flatMap((document) => childrenOf(document, 'package'));
    this.conventionPackages = this.#usesConvention() ? this.#convention() : [];
    if (documents.length + this.conventionPackages.length === 0)
      throw new Error(
        `There is no struts.xml in ${classPath}, and no action of the Convention plugin. Add the folder that has them with --class-path.`,
      );
  }

  /** Every element of the packages that has this tag, at any depth. */
  elements(tag: string): Element[] {
    const within = (parent: Element): Element[] =>
      parent.children.flatMap((child) => [...(child.tag === tag ? [child] : []), ...within(child)]);
    return [...this.#xmlPackages, ...this.conventionPackages].flatMap(within);
  }

  /** Goes on past whatever the port lacks, and lists that in `needs`. */
  translate(port: PortOptions): Translated {
    const { documents, classPath, webRoot } = this.sources;
    const convention = {
      ...element('struts', {}, { file: '', line: 1 }, this.conventionPackages),
      doctype: '',
    };
    return translate({
      documents: [...documents, convention],
      classPath,
      settings: this.settings,
      port,
      needs: new Needs(port.classes),
      report: new Report(),
      whole: {
        interceptorParams: {},
        registry: { functions: new Map(), constants: new Map(), asStruts: true, onUnregistered() {} },
        hasFile: (location) => hasContent(webRoot, location),
        forwardToFile: (location) => forwardToFile(webRoot, location),
        unportedTemplate: (location, warn) => unportedTemplate(webRoot, location, warn),
      },
    });
  }

  /** The plugin works by being there, so any trace of it counts. */
  #usesConvention(): boolean {
    const { webRoot, classPath, folder } = this.project;
    const above = (path: string, steps: number): string[] =>
      steps === 0 || path === folder ? [] : [dirname(path), ...above(dirname(path), steps - 1)];
    const buildFiles = [webRoot, ...classPath]
      .flatMap((root) => above(root, /src.main.\w+$/.test(root) ? 3 : 1))
      .flatMap((each) => BUILD_FILES.map((name) => join(each, name)));
    const declares = (path: string): boolean =>
      readFileSync(path, 'utf8')
        .replace(/<!--.*?-->|<dependencyManagement>.*?<\/dependencyManagement>/gs, '')
        .includes('struts2-convention-plugin');
    return (
      this.sources.documents.length === 0 ||
      this.sources.constants.some(({ name }) => name.startsWith('struts.convention.')) ||
      this.java.sources.units.some(({ imports }) =>
        imports.some((name) => name.includes('.struts2.convention.')),
      ) ||
      this.webFiles.some((file) => file.includes('struts2-convention-plugin')) ||
      buildFiles.filter(isFile).some(declares)
    );
  }

  #convention(): Element[] {
    const { beans } = this.java;
    const actions = this.#xmlPackages.flatMap((owner) =>
      childrenOf(owner, 'action').map((action) => ({ owner, action })),
    );
    const addresses = new Set(actions.map(({ owner, action }) => addressOf(owner, action)));
    const classNames = actions.map(({ action }) => action.attributes.class?.trim() ?? '');
    const mapped = new Set(classNames.map((name) => beans.classNameOf(name) ?? name));
    const { packages } = new Convention({
      java: this.java,
      constants: new Map(this.sources.constants.map(({ name, text }) => [name, text])),
      pages: this.webFiles.map((file) => `/${file}`),
      report: this.report,
      hasGlobalResult: (name, result) =>
        this.#lineOf(name).some((owner) =>
          childrenOf(owner, 'global-results', 'result').some(
            ({ attributes }) => (attributes.name ?? 'success') === result,
          ),
        ),
      isMappedInXml: ({ fullName }) => mapped.has(fullName),
    });
    // An address that the XML has is the XML's.
    return packages
      .map((owner) => ({
        ...owner,
        children: owner.children.filter(
          (each) => each.tag !== 'action' || !addresses.has(addressOf(owner, each)),
        ),
      }))
      .filter((owner) => childrenOf(owner, 'action').length > 0);
  }

  #lineOf(name: string): Element[] {
    const named = (wanted: string): Element[] =>
      this.#xmlPackages.filter(({ attributes }) => attributes.name === wanted);
    const line = new Set(named(name));
    for (const each of line) for (const parent of parentNames(each).flatMap(named)) line.add(parent);
    return [...line];
  }
}
