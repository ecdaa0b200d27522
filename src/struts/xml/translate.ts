import { dirname, resolve } from 'node:path';
import type { ActionDeclarations, PackageDefinition } from '../../definitions/definitions.js';
import type { ActionSettings } from '../../definitions/options/action-settings.js';
import { ClassPath } from '../class-path.js';
import { GLOBAL_CONVERSION_FILES, globalConverters } from '../conversion/global-converters.js';
import { settingsFrom } from './constants.js';
import { declaredConstants } from './declared-constants.js';
import { dtdVersionOf, readDocuments } from './documents.js';
import { Needs, type PortClasses } from './needs.js';
import { STAND_INS, packagesFrom } from './packages.js';
import { Report, placeOf } from '../report.js';
import type { OpenAction, Translation, WholeApplication } from './scope.js';
import { childrenOf, type Document, type Element } from './elements.js';

export interface PortOptions {
  /** By Java's class name, in full or simple, or by bean id. Enums that a conversion file names go here too. */
  readonly classes?: PortClasses;
  /**
   * The classpath's root: includes and bundles are found from here.
   * @default the file's own folder
   */
  readonly root?: string;
  /** For names that the XML uses and a plugin declared. */
  readonly interceptors?: PackageDefinition['interceptors'];
  readonly resultTypes?: PackageDefinition['resultTypes'];
  /** For parents that a plugin declared, such as `tiles-default`. */
  readonly packages?: readonly PackageDefinition[];
}

export interface Translated {
  /** Every `<package>`, as written. */
  readonly elements: readonly Element[];
  readonly options: ActionSettings & ActionDeclarations;
  readonly needs: Needs;
  readonly report: Report;
  readonly openActions: readonly OpenAction[];
}

/** A configuration that has been read, with the port that is to run it. */
export interface XmlInput {
  readonly documents: readonly Document[];
  readonly classPath: ClassPath;
  readonly settings: ActionSettings;
  readonly port: PortOptions;
  readonly needs: Needs;
  readonly report: Report;
  readonly whole?: WholeApplication;
}

/** Struts finds these by their names alone, so nothing in the XML would show that they are lost. */
function reportCompanions({ files }: ClassPath, report: Report): void {
  for (const file of files.filter((path) => !GLOBAL_CONVERSION_FILES.includes(path))) {
    if (file.endsWith('-validation.xml'))
      report.warn(
        { file, line: 1 },
        'Validation files are not read. Use loadStrutsApp, or write the rules as class-validator decorators.',
      );
    if (file.endsWith('-conversion.properties'))
      report.warn(
        { file, line: 1 },
        "A class's conversion file is not read. Use loadStrutsApp, or give the types to @Bindable().",
      );
  }
}

function packagesByName(elements: readonly Element[], report: Report): Map<string, Element> {
  const byName = new Map<string, Element>();
  for (const element of elements) {
    const name = element.attributes.name ?? '';
    const earlier = byName.get(name);
    if (earlier === undefined) byName.set(name, element);
    else
      report.error(element, `The package name ${name} is taken at ${placeOf(earlier)}. Rename one of them.`);
  }
  return byName;
}

/** Goes on past whatever is missing, so as to report all of it. */
export function translate(input: XmlInput): Translated {
  const { documents, classPath, settings, port, needs, report, whole } = input;
  const elements = documents.flatMap((document) => childrenOf(document, 'package'));
  const standIns = [
    { name: STAND_INS, abstract: true, interceptors: port.interceptors, resultTypes: port.resultTypes },
    ...(port.packages ?? []),
  ];
  const translation: Translation = {
    report,
    needs,
    packages: packagesByName(elements, report),
    standIns,
    extensions: settings.extensions!,
    oldFiles: new Set(documents.filter((each) => dtdVersionOf(each) < 2.5).map(({ file }) => file)),
    dynamicMethodInvocation: settings.dynamicMethodInvocation === true,
    whole,
    openActions: [],
  };
  const packages = [...standIns, ...packagesFrom(translation, settings.fallbackToEmptyNamespace === true)];
  const converters = globalConverters(classPath, needs, report);
  const options = { ...settings, converters, packages, classes: needs.classesByName };
  return { elements, options, needs, report, openActions: translation.openActions };
}

/** A struts.xml alone, without the pages and the files that are named after classes. */
export function translateXml(file: string, port: PortOptions): Translated {
  const classPath = new ClassPath([resolve(port.root ?? dirname(file))]);
  const report = new Report();
  const documents = readDocuments([file], classPath, report);
  const settings = settingsFrom(declaredConstants(documents, classPath, [], report), classPath, report);
  reportCompanions(classPath, report);
  return translate({ documents, classPath, settings, port, needs: new Needs(port.classes), report });
}
