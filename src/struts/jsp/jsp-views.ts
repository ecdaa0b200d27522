import type { PackageDefinition } from '../../definitions/definitions.js';
import type { ExpressionSettings } from '../../definitions/options/action-settings.js';
import type { ViewSettings } from '../../definitions/options/view-settings.js';
import { isObject } from '../../support/classes.js';
import { ConfigurationError } from '../../support/errors.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import { suggest } from '../../support/text.js';
import type { EtaContext, EtaHelpers } from '../../views/eta/eta-frame.js';
import type { ViewContext, ViewEngine } from '../../views/view-engine.js';
import { SiteMesh } from '../layouts/sitemesh.js';
import { SiteMeshHelper } from '../layouts/sitemesh-helper.js';
import { TilesDefinitions } from '../layouts/tiles-definitions.js';
import { TilesHelper } from '../layouts/tiles-helper.js';
import { DEFINITION_EXTENSION, renderDefinition, tilesResult } from '../layouts/tiles-result.js';
import { StrutsHelper } from '../taglib/struts-helper.js';
import type { WebApplication } from '../web-application.js';
import type { JspOptions } from './jsp-options.js';
import { reportPages } from './page-warnings.js';
import { CoreHelper } from './runtime/core-helper.js';
import { elHelper } from './runtime/el-helper.js';
import { FormatHelper } from './runtime/format-helper.js';
import { HttpRequest } from './runtime/http-request.js';
import { HttpResponse } from './runtime/http-response.js';
import { JspHelper } from './runtime/jsp-helper.js';
import { PageContext } from './runtime/page-context.js';
import { PageEngine, renderPage } from './runtime/page-engine.js';
import type { JspSite } from './runtime/page-request.js';
import { HttpSession, ServletContext } from './runtime/servlet-objects.js';
import { TemplatePart } from './runtime/template-part.js';
import { Translations } from './sources/translations.js';
import { JSP_EXTENSIONS } from './sources/web-paths.js';
import type { HELPER_NAMES } from './translation/variables.js';

const OPTIONS = ['escapeEl', 'tags', 'functions'];

function checkOptions(options: JspOptions): void {
  const problems = Object.entries(options).flatMap(([name, value]: [string, unknown]) => {
    const isTable = (table: unknown): boolean =>
      isObject(table) && Object.values(table).every((each) => typeof each === 'function');
    const problem = (message: string): { place: string; message: string }[] => [
      { place: `loadStrutsApp(), option jsp.${name}`, message },
    ];
    if (!OPTIONS.includes(name)) return problem(`There is no such option. ${suggest(name, OPTIONS)}`);
    if (value === undefined) return [];
    if (name === 'escapeEl') return typeof value === 'boolean' ? [] : problem('Write true or false.');
    return isObject(value) && Object.values(value).every(isTable)
      ? []
      : problem("Give functions by the library's uri and then by name, as in { '/shop-tags': { price } }.");
  });
  if (problems.length > 0) throw new ConfigurationError(problems);
}

function helpersFor(definitions: TilesDefinitions, siteMesh: SiteMesh): EtaHelpers {
  const makers: Record<(typeof HELPER_NAMES)[number], (part: TemplatePart) => unknown> = {
    jsp: (part) => new JspHelper(part),
    el: elHelper,
    c: (part) => new CoreHelper(part),
    fmt: (part) => new FormatHelper(part),
    tiles: (part) => new TilesHelper(part, definitions),
    sitemesh: (part) => new SiteMeshHelper(part, siteMesh),
    struts: (part) => new StrutsHelper(part),
    request: (part) => new HttpRequest(part),
    response: (part) => new HttpResponse(part),
    session: (part) => new HttpSession(part),
    application: (part) => new ServletContext(part),
    pageContext: (part) => new PageContext(part),
  };
  return Object.fromEntries(
    Object.entries(makers).map(([name, make]) => [
      name,
      (template: EtaContext) => make(new TemplatePart(template)),
    ]),
  );
}

/** The view engines and result types of a Struts application's pages. Their problems go to `app.report`. */
export function jspViews(
  app: WebApplication,
  options: JspOptions = {},
  expressions: ExpressionSettings = {},
): { views: ViewSettings; resultTypes: NonNullable<PackageDefinition['resultTypes']> } {
  checkOptions(options);
  const site: JspSite = { ...options, app, escapeEl: options.escapeEl ?? true };
  const translations = new Translations(app.webRoot);
  reportPages(translations, options, expressions, app.report);
  const definitions = new TilesDefinitions(app, translations.files);
  const siteMesh = new SiteMesh(app);
  const helpers = helpersFor(definitions, siteMesh);
  const asPage = (
    context: ViewContext,
    render: (part: TemplatePart) => MaybePromise<string>,
  ): MaybePromise<string> => {
    translations.refreshFor(context);
    return renderPage(context, site, render, (part, markup) => siteMesh.decorate(part, markup));
  };
  const jsp = new PageEngine(
    { helpers, lazy: true, translate: ({ name }) => translations.etaOf(name) },
    asPage,
  );
  const engines: Record<string, ViewEngine> = {
    '.eta': new PageEngine({ helpers }, asPage),
    ...Object.fromEntries(JSP_EXTENSIONS.map((extension) => [extension, jsp])),
    [DEFINITION_EXTENSION]: {
      translationOf: () => '',
      render: (context) => asPage(context, (part) => renderDefinition(part, definitions)),
    },
  };
  const hasPages = [...translations.files].some((file) => /\.(?:jspx?|eta)$/.test(file));
  return {
    views: { root: app.webRoot, engines, ...(hasPages && { pages: '.' }) },
    resultTypes: { tiles: tilesResult(definitions) },
  };
}
