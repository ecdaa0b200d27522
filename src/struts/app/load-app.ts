import type { ActionDeclarations } from '../../definitions/definitions.js';
import type { ActionSettings } from '../../definitions/options/action-settings.js';
import type { Registry } from '../../expression/nodes.js';
import { Locales } from '../../i18n/locales.js';
import { conversionFiles } from '../conversion/conversion-files.js';
import { jspViews } from '../jsp/jsp-views.js';
import { NOT_PORTED_RESULT, NotPortedResult, missingView, unportedTemplate } from '../not-ported.js';
import { Report } from '../report.js';
import { strutsTagSettings } from '../taglib/tag-settings.js';
import { ValidationFiles, type ValidationSettings } from '../validators/validation-files.js';
import type { WebApplication } from '../web-application.js';
import { containerFor } from '../web/container.js';
import { forwardToFile, hasContent } from '../web/static-files.js';
import { settingsFrom } from '../xml/constants.js';
import { dtdVersionOf } from '../xml/documents.js';
import { Needs } from '../xml/needs.js';
import { warningsOrThrow } from '../xml/problems.js';
import type { WholeApplication } from '../xml/scope.js';
import { translate } from '../xml/translate.js';
import { withActionPrefix } from './action-prefix.js';
import { AppConstants } from './app-constants.js';
import { checkOptionNames, type StrutsAppOptions } from './options.js';
import { readSources, type Sources } from './sources.js';
import { startUpOf, warnOfOpenActions } from './start-up.js';
import { besideXml, stacksWith } from './stand-ins.js';

function webApplication(
  { webRoot, classPath, documents, constants, webXml }: Sources,
  needs: Needs,
  report: Report,
): WebApplication {
  return {
    webRoot,
    classPath: classPath.roots,
    dtdVersion: dtdVersionOf(documents.at(-1)),
    constants: new Map(constants.map(({ name, text }) => [name, text])),
    contextParams: webXml.contextParams,
    webXml: webXml.root,
    report,
    findClass: (name) => needs.find(name),
  };
}

function registryOf({ expressions }: StrutsAppOptions): Registry {
  return {
    functions: new Map(Object.entries((expressions?.functions ?? {}) as object)),
    constants: new Map(Object.entries(expressions?.constants ?? {})),
    asStruts: true,
  };
}

function validationSettings(
  { i18n }: ActionSettings,
  registry: Registry,
  asked: AppConstants,
): ValidationSettings {
  const locale = i18n?.defaultLocale ?? 'en-US';
  const locales = new Locales(locale, 'any', 'UTC', false);
  return {
    registry,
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
export function loadStrutsApp(options: StrutsAppOptions): ActionSettings & ActionDeclarations {
  checkOptionNames(options);
  const [report, needs] = [new Report(), new Needs(options.classes)];
  const sources = readSources(options, report);
  const { classPath, documents, webXml } = sources;
  const app = webApplication(sources, needs, report);
  const asked = new AppConstants(app.dtdVersion, options);
  const settings = settingsFrom(sources.constants, classPath, report, asked.readerFor);
  const pages = jspViews(app, options.jsp, options.expressions);

  const port = {
    interceptors: options.interceptors,
    resultTypes: { [NOT_PORTED_RESULT]: NotPortedResult, ...pages.resultTypes, ...options.resultTypes },
    packages: besideXml(options.packages ?? []),
  };
  const registry = registryOf(options);
  const whole: WholeApplication = {
    interceptorParams: asked.interceptorParams,
    registry,
    hasFile: (location) => hasContent(app.webRoot, location),
    forwardToFile: (location) => forwardToFile(app.webRoot, location),
    missingView: (location, at) => {
      const result = options.missingViews === 501 ? missingView(app.webRoot, location, at) : undefined;
      if (result)
        report.warn(
          at,
          `${location} is not in the web root, so this result answers 501. Add it, or correct the name.`,
        );
      return result;
    },
    unportedTemplate: (location, warn) => unportedTemplate(app.webRoot, location, warn),
  };
  const translated = translate({ documents, classPath, settings, port, needs, report, whole });
  const [standIns, ...own] = translated.options.packages!;
  const propertyRules = conversionFiles(classPath, needs, report);
  const validation = new ValidationFiles(
    classPath,
    needs,
    report,
    validationSettings(settings, registry, asked),
  );
  const startUp = startUpOf(
    options.onWarning === undefined ? report : undefined,
    translated.openActions,
    validation,
  );
  const container = containerFor(
    app,
    webXml,
    { packages: own, extensions: settings.extensions! },
    options,
    needs,
    startUp,
  );
  warnOfOpenActions(translated.openActions, report);
  for (const warning of warningsOrThrow(translated)) options.onWarning?.(warning);

  const shared = {
    ...standIns!,
    ...stacksWith(asked.interceptorParams),
    resultTypes: { ...standIns!.resultTypes, ...container.resultTypes },
    allowedMethods: options.allowedMethods,
  };
  const dynamicMethods = settings.dynamicMethodInvocation === true;
  const packages = [shared, ...besideXml([container.webPackage]), ...own];
  return {
    ...translated.options,
    packages: asked.actionPrefix ? withActionPrefix(packages, asked.crossNamespaces) : packages,
    classes: needs.classesByName,
    validators: [validation],
    propertyRules,
    views: { ...pages.views, ...strutsTagSettings(app, { dynamicMethods, themes: options.themes }) },
    expressions: options.expressions,
    ...(webXml.sessionMinutes && { session: { idleMs: webXml.sessionMinutes * 60_000 } }),
  };
}
