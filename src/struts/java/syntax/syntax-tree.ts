import type { Position } from '../../report.js';

/** A type as it is written. A wildcard is its bound. */
export interface WrittenType {
  readonly name: string;
  readonly args: readonly WrittenType[];
  readonly dimensions: number;
}

export interface Annotation {
  /** Without its package. */
  readonly name: string;
  /** A lone value is under `value`. */
  readonly values: ReadonlyMap<string, Expression>;
  readonly text: string;
  readonly line: number;
}

export interface Call {
  readonly kind: 'call';
  /** The names before the method's, as in `['super']`. Undefined if something else stands there. */
  readonly target: readonly string[] | undefined;
  readonly name: string;
  readonly args: readonly Expression[];
}

/** The expressions that can be ported. Casts and parentheses are left out. */
export type Expression =
  | { readonly kind: 'literal'; readonly value: string | number | boolean | null }
  | { readonly kind: 'name'; readonly path: readonly string[] }
  | { readonly kind: 'new'; readonly type: WrittenType; readonly args: readonly Expression[] }
  | { readonly kind: 'array'; readonly items: readonly Expression[] }
  | { readonly kind: 'binary'; readonly operator: string; readonly operands: readonly Expression[] }
  | { readonly kind: 'annotation'; readonly annotation: Annotation }
  | Call
  | { readonly kind: 'other' };

export type Statement =
  | { readonly kind: 'return'; readonly value: Expression | undefined }
  | { readonly kind: 'assign'; readonly target: readonly string[]; readonly value: Expression }
  | { readonly kind: 'if'; readonly test: Expression; readonly body: readonly Statement[] }
  | Call
  | { readonly kind: 'other' };

export interface Body {
  readonly statements: readonly Statement[];
  /** At any depth: the methods that it calls, and the last names of what it assigns to. */
  readonly calls: readonly string[];
  readonly assigned: readonly string[];
  /** It has a `return`, or a `throw` outside a `catch`, at any depth. */
  readonly exits: boolean;
  readonly comments: readonly string[];
}

export interface Declaration {
  readonly name: string;
  /** That of its name. */
  readonly line: number;
  readonly modifiers: ReadonlySet<string>;
  readonly annotations: readonly Annotation[];
  /** Those above it, and the one at the end of its line. */
  readonly comments: readonly string[];
  /** Its Java, from the start of its first line. */
  readonly text: string;
}

export interface JavaField extends Declaration {
  readonly type: WrittenType;
  readonly initial: Expression | undefined;
}

export interface JavaMethod extends Declaration {
  readonly typeParameters: readonly string[];
  readonly parameters: readonly { readonly name: string; readonly type: WrittenType }[];
  readonly returns: WrittenType;
  readonly body: Body | undefined;
  /** The interface that declares it, where a class has taken it over. */
  readonly origin?: JavaClass;
}

export interface JavaFile {
  readonly file: string;
  readonly package: string;
  /** With `.*` where they have it. Static ones are among them. */
  readonly imports: readonly string[];
  /** The comments above the package and the imports, such as a licence. */
  readonly header: readonly string[];
  /** Of its package, as in package-info.java. */
  readonly annotations: readonly Annotation[];
}

export interface JavaClass extends Declaration, Position {
  readonly kind: 'class' | 'interface' | 'enum' | 'record';
  /** As the JVM and struts.xml write it: `com.shop.Order$Line`. */
  readonly fullName: string;
  readonly unit: JavaFile;
  readonly outer: string | undefined;
  readonly typeParameters: readonly string[];
  readonly superclass: WrittenType | undefined;
  readonly interfaces: readonly WrittenType[];
  readonly constants: readonly Declaration[];
  readonly fields: readonly JavaField[];
  readonly methods: readonly JavaMethod[];
  readonly constructors: readonly JavaMethod[];
  /** Blocks that are no method, static or not. */
  readonly initializers: readonly JavaMethod[];
  /** The comments after its last member. */
  readonly closingComments: readonly string[];
  /** It stands for a class whose source is not there, and its place is where that class was named. */
  readonly isAbsent?: boolean;
}

export function annotationOf(
  { annotations }: Pick<Declaration, 'annotations'>,
  ...names: string[]
): Annotation | undefined {
  return annotations.find(({ name }) => names.includes(name));
}

export const isStatic = ({ modifiers }: Declaration): boolean => modifiers.has('static');
export const isPublic = ({ modifiers }: Declaration): boolean => modifiers.has('public');
