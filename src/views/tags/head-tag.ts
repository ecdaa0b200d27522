import { SafeHtml } from '../../action/html.js';
import { STYLE_SHEETS, UTILS_PATH, styleSheetPath } from '../struts-themes/static-files.js';
import { StrutsTheme } from '../struts-themes/struts-theme.js';
import type { ThemeChoice } from '../themes/resolve-theme.js';
import { element, openTag } from './element.js';
import type { Page } from './page.js';

export interface HeadOptions {
  readonly theme?: ThemeChoice;
}

/** The styles of Struts' themes. Only a Struts application serves them as files, so elsewhere they are inline. */
export function head(page: Page, options?: HeadOptions): SafeHtml {
  const theme = page.theme(options?.theme);
  const { context, runtime } = page.invocation;
  const name = theme instanceof StrutsTheme ? theme.name : '';
  const styles = STYLE_SHEETS.get(name);
  if (page.struts === undefined)
    return styles === undefined
      ? new SafeHtml('')
      : element('style', { nonce: context.nonce }, new SafeHtml(styles));
  const href = runtime.links.local(styleSheetPath(name));
  const link =
    styles === undefined
      ? ''
      : openTag('link', { rel: 'stylesheet', type: 'text/css', href, nonce: context.nonce });
  return new SafeHtml(
    `${link}${element('script', { src: runtime.links.local(UTILS_PATH), nonce: context.nonce }, '').toString()}`,
  );
}
