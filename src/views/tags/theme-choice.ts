import { quote } from '../../support/text.js';
import { logThrottled } from '../../support/throttled-log.js';
import type { FormTheme } from '../themes/form-theme.js';
import type { Page } from './page.js';
import type { StrutsConventions } from './struts-conventions.js';

/** An attribute named `theme` sets the theme. An application may use the name for a look of its own. */
function themeOfScopes({ invocation }: Page, { themes }: StrutsConventions): FormTheme | undefined {
  const { valueStack, context } = invocation;
  const name =
    valueStack.page?.get('theme') ??
    context.request.get('theme') ??
    context.existingSession?.get('theme') ??
    context.application.get('theme');
  return typeof name === 'string' ? themes.get(name) : undefined;
}

function themeNamed(
  { invocation }: Page,
  { themes }: StrutsConventions,
  name: string,
): FormTheme | undefined {
  const theme = themes.get(name);
  if (theme !== undefined || name === '') return theme;
  const problem = `A page asks for the theme ${quote(name)}, and gets xhtml. Write it as a Theme for the option themes of loadStrutsApp().`;
  logThrottled(invocation.runtime.logger, 'warn', problem);
  return themes.get('xhtml');
}

/** A tag's options, with the theme that a Struts application means by them. */
export function themed<Options extends { readonly theme?: unknown } | undefined>(
  page: Page,
  options: Options,
): Options {
  const { struts } = page;
  if (struts === undefined) return options;
  const given = options?.theme;
  if (typeof given === 'string') return { ...options, theme: themeNamed(page, struts, given) };
  const theme =
    given === undefined && page.form.target === undefined ? themeOfScopes(page, struts) : undefined;
  return theme === undefined ? options : { ...options, theme };
}
