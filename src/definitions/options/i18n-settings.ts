export interface I18nSettings {
  /** @default 'en-US' */
  readonly defaultLocale?: string;
  /** @default the locales that have bundles */
  readonly locales?: readonly string[] | 'any';
  /** False ignores the Accept-Language header. */
  readonly acceptLanguage?: boolean;
  /** @default 'UTC' */
  readonly timeZone?: string;
  /** The folder of the `.properties` files, or several: the first that has a file wins. */
  readonly root?: string | readonly string[];
  /** The code page of the `.properties` files that are not UTF-8, such as `GBK`. */
  readonly encoding?: string;
  /**
   * The charset of a form that names none. A browser sends a form in the charset of its page.
   * @default 'UTF-8'
   */
  readonly requestEncoding?: string;
  /**
   * Global bundles, as paths under `root` with no locale or extension. The first that has a key wins.
   * @default ['messages'], if it exists
   */
  readonly bundles?: readonly string[];
}
