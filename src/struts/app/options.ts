import type { Type } from '@nestjs/common';
import type { Theme } from '../../action/theme.js';
import type { ExpressionSettings } from '../../definitions/options/action-settings.js';
import { ConfigurationError } from '../../support/errors.js';
import { suggest } from '../../support/text.js';
import type { JspOptions } from '../jsp/jsp-options.js';
import type { FilterDefinition, Realm } from '../web/filters.js';
import type { StrutsXmlOptions } from '../xml/load.js';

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
  /** How JSPs print, and their custom tags and functions. */
  readonly jsp?: JspOptions;
  /** The application's own themes, by the names that its pages use. */
  readonly themes?: Readonly<Record<string, Theme>>;
  /**
   * The status of a result whose JSP is not in the web root. A 501 names the result's file and line.
   * @default 404
   */
  readonly missingViews?: 404 | 501;
  /** In place of the servlet filters, in the order in which they run. Nest builds them. */
  readonly filters?: readonly FilterDefinition[];
  /** Answers for the roles of web.xml's security constraints. Nest builds it. */
  readonly realm?: Type<Realm>;
}

const OPTIONS = Object.keys({
  webRoot: true,
  classPath: true,
  config: true,
  classes: true,
  packages: true,
  interceptors: true,
  resultTypes: true,
  allowedMethods: true,
  expressions: true,
  jsp: true,
  themes: true,
  filters: true,
  realm: true,
  missingViews: true,
  onWarning: true,
} satisfies Record<keyof StrutsAppOptions, true>);

/** A misspelt `filters` would leave the application open. */
export function checkOptionNames(options: StrutsAppOptions): void {
  const problems = Object.keys(options)
    .filter((name) => !OPTIONS.includes(name))
    .map((name) => ({
      place: 'loadStrutsApp()',
      message: `There is no option "${name}". ${suggest(name, OPTIONS)} Those of forRoot() go beside what it returns.`,
    }));
  if (problems.length > 0) throw new ConfigurationError(problems);
}
