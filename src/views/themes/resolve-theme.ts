import type { Theme } from '../../action/theme.js';
import { isObject } from '../../support/classes.js';
import { remember } from '../../support/memo.js';
import { suggest } from '../../support/text.js';
import { strutsThemes } from '../struts-themes/index.js';
import { BOOTSTRAP_CLASS_NAMES, DEFAULT_CLASS_NAMES } from './class-names.js';
import { CustomTheme } from './custom-theme.js';
import { FormTheme } from './form-theme.js';
import { SimpleTheme } from './simple-theme.js';
import { StandardTheme } from './standard-theme.js';

export type ThemeChoice = 'default' | 'simple' | 'bootstrap' | 'xhtml' | 'css_xhtml' | 'html5' | Theme;

const STANDARD_THEMES = new Map([
  ['default', new StandardTheme()],
  ['simple', new SimpleTheme()],
  ['bootstrap', new StandardTheme(BOOTSTRAP_CLASS_NAMES)],
]);
const THEMES = new Map<string, FormTheme>([...STANDARD_THEMES, ...strutsThemes()]);
const customThemes = new WeakMap<Theme, FormTheme>();

function customTheme(theme: Theme): FormTheme {
  const { extends: name = 'default', classNames = {} } = theme;
  const base = STANDARD_THEMES.get(name);
  if (base === undefined)
    throw new Error(`A theme cannot extend "${name}". ${suggest(String(name), STANDARD_THEMES.keys())}`);
  const unknown = Object.keys(classNames).find((part) => !Object.hasOwn(DEFAULT_CLASS_NAMES, part));
  if (unknown !== undefined) {
    const remedy = suggest(unknown, Object.keys(DEFAULT_CLASS_NAMES));
    throw new Error(`A theme's classNames has no part "${unknown}". ${remedy}`);
  }
  return new CustomTheme(theme, base);
}

export function resolveTheme(choice: ThemeChoice | FormTheme | string): FormTheme {
  if (choice instanceof FormTheme) return choice;
  if (isObject(choice)) return remember(customThemes, choice as Theme, customTheme);
  const name = String(choice);
  const theme = THEMES.get(name);
  if (theme !== undefined) return theme;
  throw new Error(`There is no theme "${name}". ${suggest(name, THEMES.keys())} A Theme object will do too.`);
}
