import type { Attribute, JspNode, Place, TagNode } from '../syntax/syntax-tree.js';
import type { PageSettings } from './page-settings.js';

export type ProblemKind = 'scriptlet' | 'custom-tag' | 'static' | 'unsupported' | 'syntax';

/** Something in a page that does not run as it is. */
export interface PageProblem {
  readonly line: number;
  readonly kind: ProblemKind;
  readonly message: string;
  /** A mistake that Struts passes over, so the page runs all the same. */
  readonly isTolerated?: boolean;
}

/** A request parameter that a field or a link of a page sends. */
export interface SentParameter {
  readonly line: number;
  /** As written. An index that is worked out at run time is `[0]`. */
  readonly name: string;
  /** The action or address that the form or link names, when that is plain text. */
  readonly target: string | undefined;
}

/**
 * What a tag's translator writes Eta with. `code` is JavaScript on one line. Whatever is written lands on
 * the line of the tag, and bodies on their own lines, so a translator never counts lines.
 */
export interface EtaWriter {
  /** `<%= code %>`, on the line of `place` if one is given, such as `tag.end`. */
  print(code: string, place?: Place): void;
  /** `<%~ code %>` */
  printRaw(code: string, place?: Place): void;
  /** `<% code %>` */
  run(code: string, place?: Place): void;
  /** Translates nodes where they stand. */
  write(nodes: readonly JspNode[]): void;
  /** `<% head { %>`, the tag's body and `<% } %>`. */
  block(head: string, tag: TagNode): void;
  /**
   * Writes `if`, `else if` and `else` for tags that have only blank nodes between them. `test` gives a
   * condition's code, or undefined for the `else`. The later tags are not translated again.
   */
  branches(tags: readonly TagNode[], test: (tag: TagNode) => string | undefined): void;

  /** Code for an attribute's value: a quoted string, or whatever its one `${}` or `<%= %>` gives. */
  value(attribute: Attribute): string;
  /** Code for an attribute's value as a string. */
  text(attribute: Attribute): string;
  /**
   * Code for what the nodes print, as a string. Plain text gives a quoted string. With `asData` it is trimmed,
   * and `${}` is not escaped in it: that is for a value that is compared, or is encoded or escaped later.
   */
  captured(
    nodes: readonly JspNode[],
    options?: { readonly trim?: boolean; readonly asData?: boolean },
  ): string;
  /**
   * Code for `callee(...args, () => { body })`. If the body has to wait, as for an include, the function is
   * `async` and the call is awaited: the callee must then return a promise.
   */
  callWithBody(callee: string, args: readonly string[], tag: TagNode, nodes?: readonly JspNode[]): string;
  /** Code for `await code`. Always write `await` through this, so that enclosing bodies become `async`. */
  awaited(code: string): string;

  /** The tags round the present one, innermost first. Those of a file that includes this one are unknown. */
  readonly ancestors: readonly TagNode[];
  /** The nodes after the present tag, within its parent. */
  readonly following: readonly JspNode[];
  /** A JavaScript name like `wanted` that hides nothing which the template uses. */
  variable(wanted: string): string;

  /** With `syntax` the page fails, and with `scriptlet` or `unsupported` it answers 501. */
  problem(place: Place, kind: ProblemKind, message: string): void;
  /** A problem of the kind `syntax` that does not stop the page. */
  warning(place: Place, message: string): void;
  /** Reports each required attribute that is missing and each that is in neither list. False if one is missing. */
  expect(tag: TagNode, required: readonly string[], optional?: readonly string[]): boolean;
  sends(place: Place, name: string, target?: string): void;
}

export type TagTranslator<Writer extends EtaWriter = EtaWriter> = (tag: TagNode, out: Writer) => void;

/** What the helpers `jsp`, `c`, `fmt` and `tiles` need besides, since they take EL's values as they are. */
export interface JspWriter extends EtaWriter {
  readonly page: PageSettings;
  /** The whole file. */
  readonly nodes: readonly JspNode[];
  /** Code for an attribute's value, which keeps what is markup apart from what is data. */
  kept(attribute: Attribute): string;
  /** Code for the trimmed body of a tag, as markup. */
  keptBody(nodes: readonly JspNode[]): string;
  /** Code for an attribute's value as a boolean. */
  condition(attribute: Attribute): string;
  /** Code for a function that prints the nodes. */
  callback(nodes: readonly JspNode[]): string;
  /** Notes that the page may end here, so that what blocks it later must be said at its top. */
  mayEnd(): void;
}

/** A library whose tags are translated to Eta. A tag that it lacks is reported as `unsupported`. */
export interface TagLibrary<Writer extends EtaWriter = EtaWriter> {
  /** The address that its tags carry as `uri`, however the page spelt it. */
  readonly uri: string;
  /** Matches every spelling of the address, such as the path of a copied TLD. */
  readonly spellings: RegExp;
  readonly tags: Readonly<Record<string, TagTranslator<Writer>>>;
}
