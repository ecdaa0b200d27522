import { dirname, join, resolve } from 'node:path';
import type { Type } from '@nestjs/common';
import type { Converter } from '../../action/converter.js';
import { ClassRegistry } from '../../compiler/class-registry.js';
import type { ActionDeclarations, PackageDefinition } from '../../definitions/definitions.js';
import type { ActionSettings } from '../../definitions/options/action-settings.js';
import { readProperties } from '../../i18n/properties.js';
import { isFile, listFiles } from '../../support/files.js';
import { settingsFrom } from './constants.js';
import { readDocuments } from './documents.js';
import { Needs } from './needs.js';
import { STAND_INS, packagesFrom } from './packages.js';
import { Report, placeOf } from '../report.js';
import { childrenOf, type Element } from './elements.js';

export interface PortOptions {
  /** By Java's class name, in full or simple, or by bean id. */
  readonly classes?: Readonly<Record<string, Type<unknown>>> | readonly Type<unknown>[];
  /**
   * The classpath's root: includes and bundles are found from here.
   * @default the file's own folder
   */
  readonly root?: string;
  /** For names that the XML uses and a plugin declared, such as `execAndWait`. */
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
}

const CONVERSION_FILES = ['struts-conversion.properties', 'xwork-conversion.properties'];

function convertersFrom(root: string, needs: Needs): ActionSettings['converters'] {
  return CONVERSION_FILES.filter((file) => isFile(join(root, file))).flatMap((file) =>
    [...readProperties(join(root, file))].flatMap(([typeName, converterName]) => {
      const at = { file, line: 1 };
      const type = typeName === 'java.util.Date' ? Date : needs.require('model class', typeName, at);
      const converter = needs.require<Converter>('converter', converterName, at);
      return type && converter ? [[type, converter] as const] : [];
    }),
  );
}

/** Struts finds these by their names alone, so nothing in the XML would show that they are lost. */
function reportCompanions(root: string, report: Report): void {
  for (const file of listFiles(root).filter((path) => !CONVERSION_FILES.includes(path))) {
    if (file.endsWith('-validation.xml'))
      report.warn(
        { file, line: 1 },
        'Validation files are not read. Write the rules as class-validator decorators.',
      );
    if (file.endsWith('-conversion.properties'))
      report.warn({ file, line: 1 }, "A class's conversion file is not read. Give the types to @Bindable().");
  }
}

/** Reads a configuration, and goes on past whatever is missing so as to report all of it. */
export function translate(file: string, port: PortOptions): Translated {
  const root = resolve(port.root ?? dirname(file));
  const report = new Report();
  const classes = Object.fromEntries(new ClassRegistry(port.classes as ActionDeclarations['classes']).byName);
  const needs = new Needs(classes);
  const documents = readDocuments(file, root, report);
  const elements = documents.flatMap((document) => childrenOf(document, 'package'));
  const byName = new Map<string, Element>();
  for (const element of elements) {
    const name = element.attributes.name ?? '';
    const earlier = byName.get(name);
    if (earlier === undefined) byName.set(name, element);
    else
      report.error(element, `The package name ${name} is taken at ${placeOf(earlier)}. Rename one of them.`);
  }

  const settings = settingsFrom(documents, root, report);
  const standIns = [
    { name: STAND_INS, abstract: true, interceptors: port.interceptors, resultTypes: port.resultTypes },
    ...(port.packages ?? []),
  ];
  const translation = { report, needs, packages: byName, standIns, extensions: settings.extensions! };
  const packages = [...standIns, ...packagesFrom(translation, settings.fallbackToEmptyNamespace === true)];
  const converters = convertersFrom(root, needs);
  reportCompanions(root, report);
  const options = {
    ...settings,
    converters,
    packages,
    classes: { ...classes, ...Object.fromEntries(needs.resolved) },
  };
  return { elements, options, needs, report };
}
