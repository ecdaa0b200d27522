import type { StrutsConventions } from '../../views/tags/struts-conventions.js';
import type { ThemeChoice } from '../../views/themes/resolve-theme.js';
import type { ViewEngine } from '../../views/view-engine.js';

export interface ViewSettings {
  /**
   * The folder of the templates. A path is taken from the working directory, and
   * `new URL('./views', import.meta.url)` from the module.
   * @default 'views'
   */
  readonly root?: string | URL;
  /** Further engines, by extension. Where a name fits several files, `extension` wins, and then the first. */
  readonly engines?: Readonly<Record<string, ViewEngine | 'eta' | 'fastify'>>;
  /** The code page of templates that are not Unicode, such as `'gbk'`. */
  readonly encoding?: string;
  /**
   * `'fastify'` renders with the engine given to `app.setViewEngine()`.
   * @default 'eta'
   */
  readonly engine?: 'eta' | 'fastify';
  /** @default '.eta' */
  readonly extension?: string;
  /** @default 'default' */
  readonly theme?: ThemeChoice;
  /** @internal Set by loadStrutsApp. */
  readonly struts?: StrutsConventions;
  /** A folder under `root` whose templates are served with no action: `result.eta` as `/result.jsp`. */
  readonly pages?: string;
  /**
   * What a result that names an absent file does to start-up.
   * @default 'error', and 'warn' for results that come from XML
   */
  readonly missing?: 'error' | 'warn';
}
