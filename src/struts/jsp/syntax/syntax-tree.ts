/** Where something starts in its file. Lines count from 1. */
export interface Place {
  readonly line: number;
}

/** Template text, with JSP's escapes resolved. HTML comments and unknown prefixes are text too. */
export interface TextNode extends Place {
  readonly type: 'text';
  readonly text: string;
}

/** `<%-- text --%>` */
export interface CommentNode extends Place {
  readonly type: 'comment';
  readonly text: string;
}

/** `${source}` */
export interface ElNode extends Place {
  readonly type: 'el';
  readonly source: string;
}

/** `<% code %>`, `<%= code %>` or `<%! code %>` */
export interface JavaNode extends Place {
  readonly type: 'java';
  readonly role: 'scriptlet' | 'expression' | 'declaration';
  readonly code: string;
}

/** `<%@ name attribute="value" %>` */
export interface DirectiveNode extends Place {
  readonly type: 'directive';
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
}

export interface Attribute extends Place {
  readonly name: string;
  /** The value as it was written, with JSP's quoting resolved. */
  readonly text: string;
  /** The value when it is plain text: no `${}`, no `<%= %>` and no tags. */
  readonly literal: string | undefined;
  /** The pieces of the value. Only a `<jsp:attribute>` can hold tags. */
  readonly nodes: readonly JspNode[];
  /** It was written as a `<jsp:attribute>`. */
  readonly isElement: boolean;
}

/** An element whose prefix is `jsp`, or was declared by a `taglib` directive. */
export interface TagNode extends Place {
  readonly type: 'tag';
  readonly prefix: string;
  readonly name: string;
  /** The library's address. For a `tagdir` it is `urn:jsptagdir:` and the folder. */
  readonly uri: string;
  /** In the order of the source, with those given as `<jsp:attribute>`. */
  readonly attributes: ReadonlyMap<string, Attribute>;
  /** The body, or that of its `<jsp:body>`. */
  readonly children: readonly JspNode[];
  /** Where the end tag starts, or the `/>`. */
  readonly end: Place;
}

export type JspNode = TextNode | CommentNode | ElNode | JavaNode | DirectiveNode | TagNode;

/** White space or a JSP comment: what may stand between tags that belong together. */
export function isBlank(node: JspNode): boolean {
  return node.type === 'comment' || (node.type === 'text' && /^[ \t\n\r\f]*$/.test(node.text));
}

export function hasBody(tag: TagNode): boolean {
  return !tag.children.every(isBlank);
}

/** Whether the node is one of the named tags of a library. */
export function isTag(node: JspNode | undefined, uri: string, ...names: string[]): node is TagNode {
  return node?.type === 'tag' && node.uri === uri && names.includes(node.name);
}
