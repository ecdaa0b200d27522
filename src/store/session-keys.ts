/** Struts' name for the remembered locale. */
export const LOCALE_KEY = 'WW_TRANS_I18N_LOCALE';
export const FLASH_KEY = 'nestjs-actions.flash';

/** The library's own keys come to anybody who visits. Only the application's can mean that someone signed in. */
export function applicationKeys(values: ReadonlyMap<string, string> | undefined): string[] {
  return [...(values?.keys() ?? [])].filter((key) => key !== LOCALE_KEY && key !== FLASH_KEY);
}
