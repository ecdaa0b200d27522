import type { SyntaxNode } from '@lezer/common';
import { parser } from '@lezer/java';
import { SourceText, allChildren, isComment, partsOf } from './nodes.js';
import { CodeReader } from './read-code.js';
import type { Declaration, JavaClass, JavaField, JavaFile, JavaMethod } from './syntax-tree.js';

export interface ParsedJava {
  readonly unit: JavaFile;
  /** Nested ones too. There are none if a mistake leaves in doubt which members a class has. */
  readonly classes: readonly JavaClass[];
  readonly mistakeLine: number | undefined;
}

/** A node with the comments that belong to it. */
interface Commented {
  readonly node: SyntaxNode;
  readonly comments: string[];
}

const KINDS: Readonly<Record<string, JavaClass['kind']>> = {
  ClassDeclaration: 'class',
  InterfaceDeclaration: 'interface',
  EnumDeclaration: 'enum',
  RecordDeclaration: 'record',
};

class FileReader {
  readonly classes: JavaClass[] = [];
  readonly unit: JavaFile;
  readonly #code: CodeReader;

  constructor(
    file: string,
    private readonly source: SourceText,
    top: SyntaxNode,
  ) {
    this.#code = new CodeReader(source);
    const [members] = this.#commented(allChildren(top));
    const nameIn = (node: SyntaxNode | null): string =>
      source.nameOf(partsOf(node).find(({ name }) => name.endsWith('Identifier')));
    const declared = top.getChild('PackageDeclaration');
    this.unit = {
      file,
      package: nameIn(declared),
      imports: top
        .getChildren('ImportDeclaration')
        .map((each) => nameIn(each) + (each.getChild('Asterisk') ? '.*' : '')),
      header: members
        .filter(({ node }) => /^(?:Package|Import)/.test(node.name))
        .slice(0, 2)
        .flatMap(({ comments }) => comments),
      annotations: this.#code.annotationsIn(declared),
    };
    for (const member of members) this.#class(member, undefined);
  }

  /** Gives the comments after the last node too. */
  #commented(nodes: readonly SyntaxNode[]): [Commented[], string[]] {
    const { source } = this;
    const members: Commented[] = [];
    let waiting: string[] = [];
    for (const node of nodes) {
      const last = members.at(-1);
      if (isComment(node)) {
        const trails = last && source.lineAt(last.node.to) === source.lineAt(node.from);
        (trails ? last.comments : waiting).push(source.indented(node));
      } else if (/^\w/.test(node.name)) {
        members.push({ node, comments: waiting });
        waiting = [];
      }
    }
    return [members, waiting];
  }

  #declaration({ node, comments }: Commented, implied: readonly string[] = [], named = node): Declaration {
    const modifiers = node.getChild('Modifiers');
    const name = named.getChild('Definition');
    const written = partsOf(modifiers).map((each) => each.name);
    const within = [...allChildren(modifiers), ...allChildren(node)].filter(isComment);
    return {
      name: this.source.of(name),
      line: this.source.lineAt((name ?? node).from),
      modifiers: new Set(written.includes('private') ? written : [...implied, ...written]),
      annotations: [...this.#code.annotationsIn(modifiers), ...this.#code.annotationsIn(node)],
      comments: [...comments, ...within.map((each) => this.source.indented(each))],
      text: this.source.indented(node),
    };
  }

  #typeParameters(node: SyntaxNode): string[] {
    return partsOf(node.getChild('TypeParameters')).map((each) =>
      this.source.of(each.getChild('Definition')),
    );
  }

  #fields(member: Commented, implied: readonly string[]): JavaField[] {
    const { node } = member;
    const declarators = node.name === 'RecordComponent' ? [node] : node.getChildren('VariableDeclarator');
    return declarators.map((declarator, index) => ({
      ...this.#declaration(member, implied, declarator),
      ...(index > 0 && { comments: [] }),
      type: this.#code.typeIn(node, declarator),
      initial: declarator.getChild('AssignOp')
        ? this.#code.expression(partsOf(declarator).at(-1))
        : undefined,
    }));
  }

  #method(member: Commented, implied: readonly string[] = []): JavaMethod {
    const { node } = member;
    const body = node.name === 'Block' ? node : (node.getChild('Block') ?? node.getChild('ConstructorBody'));
    const parameters = partsOf(node.getChild('FormalParameters')).map((each) => {
      const spread = each.getChild('VariableDeclarator');
      const type = this.#code.typeIn(each);
      return {
        name: this.source.of((spread ?? each).getChild('Definition')),
        type: spread ? { ...type, dimensions: type.dimensions + 1 } : type,
      };
    });
    return {
      ...this.#declaration(member, implied),
      typeParameters: this.#typeParameters(node),
      parameters: parameters.filter(({ name }) => name !== ''),
      returns: this.#code.typeIn(node),
      body: body ? this.#code.body(body) : undefined,
    };
  }

  #class(member: Commented, outer: string | undefined): void {
    const { node } = member;
    const kind = KINDS[node.name];
    if (kind === undefined) return;
    const declaration = this.#declaration(member);
    const prefix = outer === undefined ? this.unit.package && `${this.unit.package}.` : `${outer}$`;
    const fullName = prefix + declaration.name;
    const [members, closingComments] = this.#commented(
      [node.getChild('RecordHeader'), node.lastChild]
        .flatMap(allChildren)
        .flatMap((each) => (each.name === 'EnumBodyDeclarations' ? allChildren(each) : each)),
    );
    const named = (...names: string[]): Commented[] =>
      members.filter((each) => names.includes(each.node.name));
    const implied = kind === 'interface' ? ['public'] : [];
    const interfaces = node.getChild('SuperInterfaces') ?? node.getChild('ExtendsInterfaces');
    this.classes.push({
      ...declaration,
      text: '',
      file: this.unit.file,
      kind,
      fullName,
      unit: this.unit,
      outer,
      typeParameters: this.#typeParameters(node),
      superclass: this.#code.typesIn(node.getChild('Superclass'))[0],
      interfaces: this.#code.typesIn(interfaces?.getChild('InterfaceTypeList')),
      constants: named('EnumConstant').map((each) => this.#declaration(each)),
      fields: [
        ...named('RecordComponent').flatMap((each) => this.#fields(each, ['public', 'final'])),
        ...named('ConstantDeclaration').flatMap((each) => this.#fields(each, ['public', 'static', 'final'])),
        ...named('FieldDeclaration').flatMap((each) => this.#fields(each, [])),
      ],
      methods: named('MethodDeclaration').map((each) => this.#method(each, implied)),
      constructors: named('ConstructorDeclaration', 'CompactConstructorDeclaration').map((each) =>
        this.#method(each),
      ),
      initializers: named('Block', 'StaticInitializer').map((each) =>
        this.#method(each, each.node.name === 'Block' ? [] : ['static']),
      ),
      closingComments,
    });
    for (const each of members) this.#class(each, fullName);
  }
}

/** A mistake between the braces of a method leaves the rest of its class as it is. */
function isInClosedBody(node: SyntaxNode | null): boolean {
  if (node === null) return false;
  const isBody =
    /^(?:Block|ConstructorBody)$/.test(node.name) &&
    /^(?:Method|Constructor)Declaration$/.test(node.parent?.name ?? '');
  return isBody ? node.lastChild?.name === '}' : isInClosedBody(node.parent);
}

export function parseJava(written: string, file: string): ParsedJava {
  const source = new SourceText(written);
  const tree = parser.parse(source.forParser);
  const mistakes = partsOf(tree.topNode).filter(({ name }) =>
    /(?:Statement|VariableDeclaration|Block)$/.test(name),
  );
  tree.iterate({ enter: (each) => void (each.type.isError && mistakes.push(each.node)) });
  const { unit, classes } = new FileReader(file, source, tree.topNode);
  const [first] = mistakes.sort((a, b) => a.from - b.from);
  return {
    unit,
    classes: mistakes.every(isInClosedBody) ? classes : [],
    mistakeLine: first && source.lineAt(first.from),
  };
}
