import type { ActionContext } from '../../action/action-context.js';
import type { SafeHtml } from '../../action/html.js';
import type { Scope } from '../../action/scope.js';
import type { Tags } from '../../views/tags/tags.js';

/** One use of a custom tag in a page. */
export interface JspTagContext {
  /** Without its prefix. */
  readonly name: string;
  /** Text as it was written, or whatever a `${}` gave. */
  readonly attributes: Readonly<Record<string, unknown>>;
  /** The nearest custom tag round this one. */
  readonly parent: JspTagContext | undefined;
  /** For a tag and those inside it to pass values in. */
  readonly state: Map<unknown, unknown>;
  /** The page scope: what is set here is `${name}` to the page and to the body. */
  readonly page: Scope;
  readonly context: ActionContext;
  readonly s: Tags;
  /** Runs the body, as often as it is called, with these variables. */
  body(variables?: Readonly<Record<string, unknown>>): Promise<SafeHtml>;
}

/**
 * Stands in for a Java tag class. Text that it returns is escaped, and what `html` or `body()` gave is not.
 *
 * @example const bold: JspTag = async ({ body }) => html`<b>${await body()}</b>`;
 */
export type JspTag = (tag: JspTagContext) => unknown;

export interface JspOptions {
  /**
   * `false` prints `${}`, `<%= %>` and the arguments of messages unescaped, as a servlet container does.
   * @default true
   */
  readonly escapeEl?: boolean;
  /** By the `uri` of the taglib directive, and then by name. */
  readonly tags?: Readonly<Record<string, Readonly<Record<string, JspTag>>>>;
  /** The functions that `${prefix:name()}` calls, by `uri` and name. */
  readonly functions?: Readonly<Record<string, Readonly<Record<string, (...args: never[]) => unknown>>>>;
}
