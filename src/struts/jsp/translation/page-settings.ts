import type { ParseOptions } from '../syntax/parse-jsp.js';

export interface TagFile {
  /** From the web root, with a slash first. */
  readonly path: string;
  /** Undefined if they cannot be known, or if it takes any. */
  readonly attributes: ReadonlySet<string> | undefined;
  readonly required: readonly string[];
  readonly fragments: ReadonlySet<string>;
}

/** What the translation of a file must know of the rest of its application. */
export interface PageSettings extends ParseOptions {
  /** From the web root, without a slash first. */
  readonly file: string;
  readonly trimsWhitespace: boolean;
  /** With the charset to send. Undefined for HTML in UTF-8. */
  readonly contentType: string | undefined;
  readonly errorPage: string | undefined;
  /** The Java classes and packages that its directives import. */
  readonly imports: readonly string[];
  /** The Java of the files that it includes with the directive, or that include it so. */
  readonly relatedJava: string;
  /** What web.xml includes before and after it. */
  readonly preludes: readonly string[];
  readonly codas: readonly string[];
  findTagFile(uri: string, name: string): TagFile | undefined;
}
