import { CssXhtmlTheme } from './css-xhtml-theme.js';
import type { StrutsMarkup } from './markup.js';
import { StrutsTheme } from './struts-theme.js';
import { XhtmlTheme } from './xhtml-theme.js';

/** By name. Struts' `html5` differs from its `simple` only in how it spells the same elements. */
export function strutsThemes(markup?: StrutsMarkup): [string, StrutsTheme][] {
  const themes = [
    new XhtmlTheme('xhtml', markup),
    new CssXhtmlTheme('css_xhtml', markup),
    new StrutsTheme('html5', markup),
  ];
  return themes.map((theme) => [theme.name, theme]);
}
