import type { Theme } from '../../action/theme.js';
import type { ViewSettings } from '../../definitions/options/view-settings.js';
import { strutsThemes } from '../../views/struts-themes/index.js';
import type { StrutsMarkup } from '../../views/struts-themes/markup.js';
import {
  STYLE_SHEETS,
  UTILS_PATH,
  UTILS_SCRIPT,
  styleSheetPath,
} from '../../views/struts-themes/static-files.js';
import { StrutsTheme } from '../../views/struts-themes/struts-theme.js';
import type { IncludeParams } from '../../views/tags/struts-conventions.js';
import type { FormTheme } from '../../views/themes/form-theme.js';
import { resolveTheme, type ThemeChoice } from '../../views/themes/resolve-theme.js';
import type { WebApplication } from '../web-application.js';

export interface TagSettings {
  readonly dynamicMethods: boolean;
  /** The application's own, by the names that its pages use. */
  readonly themes?: Readonly<Record<string, Theme>> | undefined;
}

/** What the head tag links to, by path. */
export const STATIC_CONTENT: ReadonlyMap<string, { readonly type: string; readonly body: string }> = new Map([
  [UTILS_PATH, { type: 'text/javascript', body: UTILS_SCRIPT }],
  ...[...STYLE_SHEETS].map(([theme, body]) => [styleSheetPath(theme), { type: 'text/css', body }] as const),
]);

/** The DTD is the only sign of the version that the pages were written for. */
function markupOf({ constants, dtdVersion }: WebApplication, { dynamicMethods }: TagSettings): StrutsMarkup {
  const asked = constants.get('struts.ui.checkbox.submitUnchecked')?.trim().toLowerCase();
  const submitUnchecked = asked === undefined ? dtdVersion < 6 : asked === 'true';
  return { submitUnchecked, requiredIsMark: dtdVersion < 2.5, dynamicMethods };
}

/** The part of the option `views` that makes `s` behave as the application's Struts did. */
export function strutsTagSettings(
  app: WebApplication,
  settings: TagSettings,
): Pick<ViewSettings, 'theme' | 'struts'> {
  const markup = markupOf(app, settings);
  const themes = new Map<string, FormTheme>([
    ...strutsThemes(markup),
    ['simple', new StrutsTheme('simple', markup)],
    ['bootstrap', resolveTheme('bootstrap')],
    ...Object.entries(settings.themes ?? {}).map(([name, theme]) => [name, resolveTheme(theme)] as const),
  ]);
  const constant = (name: string): string | undefined => app.constants.get(name)?.trim();
  const theme = constant('struts.ui.theme') ?? 'xhtml';
  const include = constant('struts.url.includeParams')?.toLowerCase();
  const includeParams: IncludeParams = include === 'get' || include === 'all' ? include : 'none';
  return {
    theme: (themes.has(theme) ? theme : 'xhtml') as ThemeChoice,
    struts: {
      themes,
      includeParams,
      dynamicMethods: settings.dynamicMethods,
      dateFormat: constant('struts.date.format'),
    },
  };
}
