import type { Theme } from '../../action/theme.js';

export interface ViewSettings {
  /** @default 'views' */
  readonly root?: string;
  /**
   * `'fastify'` renders with the engine given to `app.setViewEngine()`.
   * @default 'eta'
   */
  readonly engine?: 'eta' | 'fastify';
  /** @default '.eta' */
  readonly extension?: string;
  /** @default 'default' */
  readonly theme?: 'default' | 'simple' | Theme;
  /** A folder under `root` whose templates are served with no action: `result.eta` as `/result.jsp`. */
  readonly pages?: string;
  /**
   * What a result that names an absent file does to start-up.
   * @default 'error', and 'warn' for results that come from XML
   */
  readonly missing?: 'error' | 'warn';
}
