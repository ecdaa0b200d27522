import type { Theme } from '../action/theme.js';
import { resolveTheme as resolve, type ThemeChoice } from './themes/resolve-theme.js';

export type { ThemeChoice };

export function resolveTheme(choice: ThemeChoice): Required<Theme> {
  return resolve(choice) as unknown as Required<Theme>;
}
