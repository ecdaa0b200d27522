import type { FormTheme } from '../themes/form-theme.js';

export type IncludeParams = 'none' | 'get' | 'all';

/**
 * Where a Struts application's pages expect something else of `s` than a Nest application's do. With these,
 * tags also print lists, dates and addresses as Struts does, and only `true` is true among texts.
 */
export interface StrutsConventions {
  /** By name. They win over the built-in themes, of which `simple` is not Struts' own. */
  readonly themes: ReadonlyMap<string, FormTheme>;
  readonly includeParams: IncludeParams;
  /** A link may name a method. */
  readonly dynamicMethods: boolean;
  readonly dateFormat: string | undefined;
}
