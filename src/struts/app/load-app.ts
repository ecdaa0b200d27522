import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ModuleMetadata } from '@nestjs/common';
import type { ActionDeclarations } from '../../definitions/definitions.js';
import type { ActionSettings, ExpressionSettings } from '../../definitions/options/action-settings.js';
import { Locales } from '../../i18n/locales.js';
import { ConfigurationError } from '../../support/errors.js';
import { isDirectory } from '../../support/files.js';
import { splitList } from '../../support/text.js';
import { ClassPath } from '../class-path.js';
import { conversionFiles } from '../conversion/conversion-files.js';
import { Report, placeOf } from '../report.js';
import { ValidationFiles, type ValidationSettings } from '../validators/validation-files.js';
import type { WebApplication } from '../web-application.js';
import { readWebXml, type WebXml } from '../web/web-xml.js';
import { settingsFrom } from '../xml/constants.js';
import { declaredConstants } from '../xml/declared-constants.js';
import { BUILT_IN_FILES, dtdVersionOf, readDocuments } from '../xml/documents.js';
import type { StrutsXmlOptions } from '../xml/load.js';
import { Needs } from '../xml/needs.js';
import { logWarning, warningsOrThrow } from '../xml/problems.js';
import { translate } from '../xml/translate.js';
import { AppConstants } from './app-constants.js';
import { besideXml, stacksWith } from './stand-ins.js';

export interface StrutsAppOptions extends Omit<StrutsXmlOptions, 'root'> {
  /** The folder of the JSPs, the static files and WEB-INF. */
  readonly webRoot: string | URL;
  /** The folders of struts.xml, the bundles, and the validation and conversion files. The first that has a file wins. */
  readonly classPath: string | URL | readonly (string | URL)[];
  /**
   * The configuration's files, on the class path. An empty list is for an application that has none.
   * @default the parameter `config` of Struts' filter in web.xml, or else struts.xml
   */
  readonly config?: string | readonly string[];
  /** Methods that a wildcard or `!method` may choose in every package, such as `getAll`, which looks like an accessor. */
  readonly allowedMethods?: readonly string[];
  /** Functions and constants in place of the static members that pages and expressions name. */
  readonly expressions?: ExpressionSettings;
}

function folderOf(option: string, given: string | URL | undefined): string {
  const path = given instanceof URL ? fileURLToPath(given) : given;
  if (typeof path === 'string' && isDirectory(path)) return resolve(path);
  const message = `${typeof path === 'string' ? resolve(path) : path} is no folder. A relative path starts at the working directory.`;
  throw new ConfigurationError([{ place: `loadStrutsApp(), option ${option}`, message }]);
}

function configurationFiles(options: StrutsAppOptions, webXml: WebXml, classPath: ClassPath): string[] {
  const inWebXml = webXml.strutsParams.find(({ name }) => name === 'config');
  const named = options.config ?? (inWebXml && splitList(inWebXml.text));
  // The Convention plugin needs no struts.xml.
  if (named === undefined && options.packages !== undefined)
    return [classPath.find('struts.xml') ?? []].flat();
  return [named ?? 'struts.xml'].flat().flatMap((name) => {
    const path = classPath.find(name);
    if (path !== undefined || BUILT_IN_FILES.has(name)) return path ?? [];
    throw new ConfigurationError([
      {
        place: options.config === undefined && inWebXml ? placeOf(inWebXml) : 'loadStrutsApp()',
        message: `There is no ${name} in ${classPath}. Add its folder to the option classPath, or name the file in the option config.`,
      },
    ]);
  });
}

function validationSettings(
  { i18n }: ActionSettings,
  { expressions }: StrutsAppOptions,
  asked: AppConstants,
): ValidationSettings {
  const locale = i18n?.defaultLocale ?? 'en-US';
  const locales = new Locales(locale, 'any', 'UTC', false);
  return {
    registry: {
      functions: new Map(Object.entries((expressions?.functions ?? {}) as object)),
      constants: new Map(Object.entries(expressions?.constants ?? {})),
    },
    dateFormats: [locales.formats(locale), locales.formats('en-US')],
    skipUnconverted: asked.skipValidatorsOnConversionError,
  };
}

/**
 * Reads a whole Struts application but for its Java, and gives options for `ActionModule.forRoot()`.
 * All that is unknown or unsupported is reported together, with file and line.
 *
 * @example
 * ActionModule.forRoot(loadStrutsApp({ webRoot: 'webapp', classPath: ['resources'], classes: { OrderAction } }))
 */
export function loadStrutsApp(
  options: StrutsAppOptions,
): ActionSettings & ActionDeclarations & { readonly imports: NonNullable<ModuleMetadata['imports']> } {
  const webRoot = folderOf('webRoot', options.webRoot);
  const folders = [options.classPath].flat();
  const classPath = new ClassPath(
    (folders.length > 0 ? folders : [undefined]).map((each) => folderOf('classPath', each)),
  );
  const [report, needs] = [new Report(), new Needs(options.classes)];
  const webXml = readWebXml(webRoot, report);
  const entries = configurationFiles(options, webXml, classPath);
  const documents = readDocuments(entries, classPath, report);
  const fromWebXml = webXml.strutsParams.filter(({ name }) => name !== 'config');
  const constants = declaredConstants(documents, classPath, fromWebXml, report);
  const asked = new AppConstants(options.packages !== undefined);
  const settings = settingsFrom(constants, classPath, report, asked.readerFor);
  const app: WebApplication = {
    webRoot,
    classPath: classPath.roots,
    // A file comes after those that it includes.
    dtdVersion: dtdVersionOf(documents.at(-1)),
    constants: new Map(constants.map(({ name, text }) => [name, text])),
    contextParams: webXml.contextParams,
    webXml: webXml.root,
    report,
    findClass: (name) => needs.find(name),
  };
  class Tiles {
    execute(): never {
      throw new Error('Tiles is not there yet.');
    }
  }
  const pages = { views: { root: app.webRoot }, resultTypes: { tiles: Tiles } };
  const port = {
    ...options,
    resultTypes: { ...pages.resultTypes, ...options.resultTypes },
    packages: besideXml(options.packages ?? []),
  };
  const translated = translate({ documents, classPath, settings, port, needs, report, whole: asked });
  const propertyRules = conversionFiles(classPath, needs, report);
  const validators = [
    new ValidationFiles(classPath, needs, report, validationSettings(settings, options, asked)),
  ];
  void [validators, propertyRules];
  const [standIns, ...packages] = translated.options.packages!;
  for (const warning of warningsOrThrow(translated)) (options.onWarning ?? logWarning)(warning);
  return {
    ...translated.options,
    packages: [
      { ...standIns!, ...stacksWith(asked.interceptorParams), allowedMethods: options.allowedMethods },
      ...packages,
    ],

    classes: needs.classesByName,
    views: pages.views,
    expressions: options.expressions,
    ...(webXml.sessionMinutes && { session: { idleMs: webXml.sessionMinutes * 60_000 } }),
    imports: [],
  };
}
